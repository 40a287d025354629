/* Hand-written C peers. They trust their input, and take scratch memory from the caller, so the
   benchmark can give them NumPy's huge pages just as the library gets them.
   Each returns a best city. With -DPROGRAM this is also a contest-style program. */
#include <stdint.h>
#include <string.h>

#define ARGUMENTS int64_t n, const int64_t *restrict fans, const int64_t *restrict sources, \
                  const int64_t *restrict destinations, void *restrict scratch

/* Asks for the entries of `table` that road i + 32 needs, as the library does. */
#define LOOK_AHEAD(table, i) do if (i + 257 < n) { \
        if (i % 8 == 0) \
            __builtin_prefetch(sources + i + 256), __builtin_prefetch(destinations + i + 256); \
        __builtin_prefetch(table + sources[i + 32]); \
        __builtin_prefetch(table + destinations[i + 32]); \
    } while (0)

/* Compressed adjacency and an explicit stack. 32 bytes a city, and 4 more. */
int64_t dfs(ARGUMENTS) {
    int64_t *below = scratch, total = 0;
    uint32_t *adjacent = (uint32_t *)(below + n), *order = adjacent + 2 * n;
    uint32_t *parent = order + n, *stack = parent + n, *start = stack + n;
    memset(start, 0, (n + 1) * sizeof *start);
    for (int64_t i = 0; i < n - 1; i++) {
        LOOK_AHEAD(start, i);
        start[sources[i]]++, start[destinations[i]]++;
    }
    for (int64_t v = 0; v < n; v++) start[v + 1] += start[v], total += below[v] = fans[v];
    for (int64_t i = 0; i < n - 1; i++) {
        LOOK_AHEAD(start, i);
        adjacent[--start[sources[i]]] = destinations[i];
        adjacent[--start[destinations[i]]] = sources[i];
    }
    int64_t height = 1, seen = 0;
    stack[0] = parent[0] = 0;
    while (height) {
        uint32_t v = order[seen++] = stack[--height], up = parent[v];
        for (uint32_t slot = start[v], end = start[v + 1]; slot < end; slot++)
            if (adjacent[slot] != up) parent[stack[height++] = adjacent[slot]] = v;
    }
    while (--seen) {
        uint32_t v = order[seen];
        if (below[v] >= total - below[v]) return v;
        below[parent[v]] += below[v];
    }
    return 0;
}

typedef struct { uint32_t degree, neighbours; int64_t fans; } City;  /* one cache miss a visit */

static inline int64_t tally(int64_t n, const int64_t *fans, const int64_t *sources,
                            const int64_t *destinations, City *restrict city, int prefetching) {
    int64_t total = 0;
    for (int64_t v = 0; v < n; v++) city[v] = (City){0, 0, fans[v]}, total += fans[v];
    for (int64_t i = 0; i < n - 1; i++) {
        if (prefetching) LOOK_AHEAD(city, i);
        int64_t s = sources[i], d = destinations[i];
        city[s].degree++, city[s].neighbours ^= d;
        city[d].degree++, city[d].neighbours ^= s;
    }
    return total;
}

/* XOR leaf peeling as contests know it, stopping at the first city with half. 16 bytes a city. */
int64_t peel(ARGUMENTS) {
    City *city = scratch;
    int64_t total = tally(n, fans, sources, destinations, city, 0), last = 0;
    for (int64_t i = 0; i < n; i++)
        for (int64_t v = i; v <= i && city[v].degree == 1; v = last) {
            if (city[v].fans >= total - city[v].fans) return v;
            last = city[v].neighbours;
            city[v].degree = 0;
            city[last].degree--, city[last].neighbours ^= v, city[last].fans += city[v].fans;
        }
    return last;
}

/* The same with a queue of leaves and the library's own prefetching. 20 bytes a city, and 4. */
int64_t peel_prefetching(ARGUMENTS) {
    City *city = scratch;
    uint32_t *queue = (uint32_t *)(city + n);
    int64_t total = tally(n, fans, sources, destinations, city, 1), tail = 0;
    for (int64_t v = 0; v < n; v++) queue[tail] = v, tail += city[v].degree == 1;
    for (int64_t head = 0; head < tail; head++) {
        if (head + 48 < tail) {
            __builtin_prefetch(city + queue[head + 48]);
            __builtin_prefetch(city + city[queue[head + 24]].neighbours);
        }
        uint32_t v = queue[head], up = city[v].neighbours;
        if (city[v].fans >= total - city[v].fans) return v;
        city[up].neighbours ^= v, city[up].fans += city[v].fans;
        queue[tail] = up, tail += --city[up].degree == 1;
    }
    return 0;
}

/* No solver: it only counts the roads at one end, to show what one scattered access costs. */
int64_t count_ends(ARGUMENTS) {
    uint32_t *count = scratch;
    for (int64_t i = 0; i < n - 1; i++) {
        if (i + 257 < n) {
            __builtin_prefetch(sources + i + 256);
            __builtin_prefetch(count + sources[i + 32]);
        }
        count[sources[i]]++;
    }
    return 0;
}

#ifdef PROGRAM
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

static char buffer[1 << 16], *at, *end;

static inline int next_byte(void) {
    if (at == end) end = (at = buffer) + fread(buffer, 1, sizeof buffer, stdin);
    return at == end ? EOF : *at++;
}

static inline int64_t next_number(void) {
    int byte = next_byte();
    int64_t value = 0;
    while (byte != EOF && byte < '0') byte = next_byte();
    for (; byte >= '0'; byte = next_byte()) value = 10 * value + byte - '0';
    return value;
}

int main(void) {
    int64_t n = next_number();
    size_t page = 1 << 21, size = (40 * n + page) / page * page;
    City *city = aligned_alloc(page, size);
#ifdef MADV_HUGEPAGE
    madvise(city, size, MADV_HUGEPAGE);
#endif
    int64_t *fans = (int64_t *)(city + n), *sources = fans + n, *destinations = sources + n;
    for (int64_t v = 0; v < n; v++) fans[v] = next_number();
    for (int64_t i = 0; i < n - 1; i++) sources[i] = next_number(), destinations[i] = next_number();
    printf("%lld\n", (long long)peel(n, fans, sources, destinations, city));
    return 0;
}
#endif
