// Usage: check INPUT ANSWER FEEDBACK_DIR < OUTPUT. Exits 42 for any best city, and 43 for all else.
// Exit 3 is the judge's fault: a broken input, or a jury's answer that is not a best city.
#include <algorithm>
#include <cctype>
#include <climits>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

using std::string;
using std::to_string;

static const size_t MAX_OUTPUT = @MAX_OUTPUT@, MAX_TOKEN = @MAX_TOKEN@;
static string feedback;

[[noreturn]] static void finish(int code, const string &message) {
    std::ofstream(feedback + "/judgemessage.txt") << message << '\n';
    if (code == 3) std::cerr << message << '\n';
    std::exit(code);
}

// The next number. `>>` takes several times as long, and a test has three million of them.
static long long number(std::istream &input) {
    std::streambuf &text = *input.rdbuf();
    int byte = text.sgetc(), digits = 0;
    while (std::isspace(byte)) byte = text.snextc();
    long long value = 0;
    for (; byte >= '0' && byte <= '9' && digits < 18; byte = text.snextc(), digits++)
        value = 10 * value + byte - '0';
    if (digits == 0 || digits == 18) input.setstate(std::ios::failbit);
    return value;
}

// Each city's congestion. Leaves are folded into their neighbours, which XOR keeps track of.
static std::vector<long long> congestions(std::istream &input) {
    const long long cities = number(input);
    if (!input || cities < 1 || cities > INT_MAX) finish(3, "judge's fault: the input has no N");
    std::vector<long long> below(cities), worst(cities);
    std::vector<int> degree(cities), neighbours(cities);
    long long total = 0;
    for (long long &fans : below) total += fans = number(input);
    for (int road = 1; road < cities; road++) {
        const long long a = number(input), b = number(input);
        if (!input || std::max(a, b) >= cities) break;
        degree[a]++, degree[b]++, neighbours[a] ^= b, neighbours[b] ^= a;
    }
    int folded = 0;
    for (int start = 0; start < cities; start++)
        for (int city = start; degree[city] == 1; city = neighbours[city], folded++) {
            const int up = neighbours[city];
            degree[city] = 0, degree[up]--, neighbours[up] ^= city;
            worst[city] = std::max(worst[city], total - below[city]);
            worst[up] = std::max(worst[up], below[city]), below[up] += below[city];
        }
    if (!input || folded != cities - 1) finish(3, "judge's fault: the input is not a tree");
    return worst;
}

static const char *const WIDE_SPACES[] = {
    "\xc2\x85", "\u00a0", "\u1680", "\u2000", "\u2001", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006",
    "\u2007", "\u2008", "\u2009", "\u200a", "\u2028", "\u2029", "\u202f", "\u205f", "\u3000"};

// The first two words of a file in UTF-8.
static std::vector<string> words(string text) {
    if (text.rfind("\ufeff", 0) == 0) text.erase(0, 3);
    for (const string space : WIDE_SPACES)
        for (size_t at = 0; (at = text.find(space, at)) != string::npos;)
            text.replace(at, space.size(), space.size(), ' ');
    std::istringstream stream(text);
    std::vector<string> found;
    for (string word; found.size() < 2 && stream >> word;) found.push_back(word);
    return found;
}

// Why the file does not name a best city; nothing if it does.
static string fault(std::istream &file, const std::vector<long long> &worst) {
    string text(MAX_OUTPUT + 1, '\0');
    text.resize(file.read(&text[0], text.size()).gcount());
    const std::vector<string> found = words(text);
    if (text.size() > MAX_OUTPUT || found.size() != 1) return "expected one city, and nothing else";
    const string &word = found[0];
    const size_t sign = word[0] == '+' || word[0] == '-';
    if (word.size() == sign || word.size() > MAX_TOKEN ||
        word.find_first_not_of("0123456789", sign) != string::npos)
        return "expected a city's number";
    const long long city = std::strtoll(word.c_str(), nullptr, 10), cities = worst.size();
    if (city < 0 || city >= cities)
        return "city " + word + " is not among 0 to " + to_string(cities - 1);
    const auto best = std::min_element(worst.begin(), worst.end());
    if (worst[city] == *best) return "";
    return "city " + to_string(city) + " gives " + to_string(worst[city]) + "; city " +
           to_string(best - worst.begin()) + " gives " + to_string(*best);
}

int main(int count, char **arguments) {
    if (count < 4) return std::cerr << "usage: check INPUT ANSWER FEEDBACK_DIR < OUTPUT\n", 3;
    feedback = arguments[3];
    std::ifstream input(arguments[1]), answer(arguments[2], std::ios::binary);
    const std::vector<long long> worst = congestions(input);
    string message = fault(answer, worst);
    if (!message.empty()) finish(3, "judge's fault: the jury's answer is not a best city: " + message);
    message = fault(std::cin, worst);
    finish(message.empty() ? 42 : 43, message.empty() ? "the city is a best one" : message);
}
