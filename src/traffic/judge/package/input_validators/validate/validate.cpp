// Usage: validate [--subtask K] < INPUT. Exits 42 if the input keeps the rules, and 43 if not.
// Numbers have no sign and no leading zero, and each space and line feed is exactly in place.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <vector>

struct Subtask { long long max_cities; int line; };
static const std::vector<Subtask> SUBTASKS = {@SUBTASKS@};
static const long long MAX_FANS = @MAX_FANS@LL;
static long long line = 1;

static void require(bool holds, const char *rule) {
    if (holds) return;
    std::fprintf(stderr, "line %lld: %s\n", line, rule);
    std::exit(43);
}

static long long number(long long low, long long high, char after, const char *rule) {
    long long value = 0;
    int digits = 0, next;
    for (; (next = std::getchar()) >= '0' && next <= '9'; digits++) {
        require(digits == 0 || value > 0, "a number has a leading zero");
        value = 10 * value + (next - '0');
        require(value <= high, rule);
    }
    require(digits > 0, "expected a number in plain digits");
    require(value >= low, rule);
    require(next == after, after == ' ' ? "expected one space" : "expected a line feed");
    return value;
}

int main(int count, char **arguments) {
    size_t chosen = SUBTASKS.size();
    if (count > 1)
        chosen = count == 3 && !std::strcmp(arguments[1], "--subtask") ? std::atoi(arguments[2]) : 0;
    if (chosen < 1 || chosen > SUBTASKS.size()) {
        std::fprintf(stderr, "usage: validate [--subtask 1..%zu] < INPUT\n", SUBTASKS.size());
        return 3;
    }
    const Subtask subtask = SUBTASKS[chosen - 1];
    const int cities = number(1, subtask.max_cities, '\n', "N is outside the subtask's limits");
    long long total = 0;
    for (int city = 0; city < cities; city++) {
        line++;
        total += number(1, MAX_FANS - total, '\n', "a city has no fans, or the total is too large");
    }
    std::vector<int> leader(cities);
    std::iota(leader.begin(), leader.end(), 0);
    auto find = [&](int city) {
        while (leader[city] != city) city = leader[city] = leader[leader[city]];
        return city;
    };
    for (int road = 0; road < cities - 1; road++) {
        line++;
        const int source = number(0, cities - 1, ' ', "there is no such city");
        const int destination = number(0, cities - 1, '\n', "there is no such city");
        require(!subtask.line || (source == road && destination == road + 1),
                "in this subtask, road i joins i and i + 1");
        const int one = find(source), other = find(destination);
        require(one != other, "the road closes a loop");
        leader[one] = other;
    }
    line++;
    require(std::getchar() == EOF, "expected the end of the file");
    return 42;
}
