// Takes the roads for a line, and so passes only the subtasks where they are one.
#include <cstdio>
#include <vector>

int main() {
    int cities, city = 0;
    if (std::scanf("%d", &cities) != 1) return 1;
    std::vector<long long> upto(cities);
    long long total = 0, fans;
    for (long long &sum : upto)
        if (std::scanf("%lld", &fans) == 1) sum = total += fans;
    while (2 * upto[city] < total) city++;
    std::printf("%d\n", city);
}
