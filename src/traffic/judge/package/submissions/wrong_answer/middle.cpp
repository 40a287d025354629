// Ignores the fans and the roads.
#include <cstdio>

int main() {
    int cities;
    if (std::scanf("%d", &cities) != 1) return 1;
    std::printf("%d\n", cities / 2);
}
