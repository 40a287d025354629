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

static bool is_wide_space(unsigned long code) {
    return code == 0x85 || code == 0xa0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200a) ||
           code == 0x2028 || code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x3000;
}

// The first two words of a file in UTF-8, UTF-16 or UTF-32. Any other letter becomes a '?'.
static std::vector<string> words(const string &text) {
    auto byte = [&](size_t at) { return at < text.size() ? (unsigned char)text[at] : 0x100u; };
    string nuls;  // without a byte-order mark, where the NULs stand gives the encoding away
    for (char each : text.substr(0, 4)) nuls += each ? 'x' : '0';
    const unsigned mark = byte(0) << 8 | byte(1);
    const bool big = byte(0) == 0 || mark == 0xfeff;
    size_t width = mark == 0xfffe || mark == 0xfeff || nuls == "x0x0" || nuls == "0x0x" ? 2 : 1;
    if (nuls == "x000" || nuls == "000x" || (mark == 0xfffe && nuls == "xx00") ||
        (mark == 0 && byte(2) == 0xfe && byte(3) == 0xff))
        width = 4;
    if (text.size() % width) return {};
    string plain;
    for (size_t at = 0; at < text.size();) {
        const bool first = at == 0;
        unsigned long code = 0;
        for (size_t i = 0; i < width; i++)
            code |= (unsigned long)byte(at++) << 8 * (big ? width - 1 - i : i);
        if (width == 1 && code >= 0x80 && code != 0xa0) {  // a lone 0xa0 is Windows-1252's space
            const int more = code < 0xc2 || code > 0xef ? 0 : code < 0xe0 ? 1 : 2;
            code = more ? code & 0x3f >> more : '?';
            int found = 0;
            for (; found < more && byte(at) >> 6 == 2; found++) code = code << 6 | (byte(at++) & 0x3f);
            if (found < more || (more == 2 && code < 0x800)) code = '?';
        }
        if (!first || code != 0xfeff) plain += is_wide_space(code) ? ' ' : code < 0x80 ? code : '?';
    }
    std::istringstream stream(plain);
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
