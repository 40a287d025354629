// From the leaves up, the first city with half of the fans at or below it is a best one.
#include <cstdio>
#include <vector>

int main() {
    int cities;
    if (std::scanf("%d", &cities) != 1) return 1;
    std::vector<long long> below(cities);
    long long total = 0;
    for (long long &fans : below)
        if (std::scanf("%lld", &fans) == 1) total += fans;
    // Road i has the ends 2i and 2i + 1. The ends at one city form a linked list.
    std::vector<int> city_at(2 * cities - 2), next_end(2 * cities - 2), first_end(cities, -1);
    for (int end = 0; end < 2 * cities - 2; end++) {
        if (std::scanf("%d", &city_at[end]) != 1) return 1;
        next_end[end] = first_end[city_at[end]];
        first_end[city_at[end]] = end;
    }
    std::vector<int> order{0}, parent(cities, -1);
    for (int place = 0; place < cities; place++) {
        int city = order[place];
        for (int end = first_end[city]; end >= 0; end = next_end[end]) {
            int neighbour = city_at[end ^ 1];
            if (neighbour == parent[city]) continue;
            parent[neighbour] = city;
            order.push_back(neighbour);
        }
    }
    for (; 2 * below[order.back()] < total; order.pop_back())
        below[parent[order.back()]] += below[order.back()];
    std::printf("%d\n", order.back());
}
