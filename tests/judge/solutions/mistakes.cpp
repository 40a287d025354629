// A right solution, unless one of the macros below switches on a contestant's mistake.
#include <algorithm>
#include <vector>

#include "traffic.h"

#ifdef ONE_SHORT
const int ROOM = ONE_SHORT - 1;
#else
const int ROOM = 1000000;
#endif

// One block, so that running over the end of `below` does the same harm on every machine.
static int block[2 * ROOM + 2], *below = block, *worst = block + ROOM;
static std::vector<int> neighbours[1000000];

static int visit(int city, int parent, const int fans[]) {
    int sum = fans[city], most = 0;
    for (int next : neighbours[city])
        if (next != parent) {
            int load = visit(next, city, fans);
            sum += load, most = std::max(most, load);
        }
    worst[city] = most;
    return below[city] = sum;
}

int LocateCentre(int N, int P[], int S[], int D[]) {
#ifdef NO_SINGLE_CITY
    if (N == 1) return -1;
#endif
#ifdef NO_PAIR
    if (N == 2) return 0;
#endif
    for (int i = 0; i < N - 1; i++) {
#ifdef LINE_ONLY
        S[i] = i, D[i] = i + 1;
#endif
        neighbours[S[i]].push_back(D[i]);
#ifndef SOURCE_IS_PARENT
        neighbours[D[i]].push_back(S[i]);
#endif
    }
#ifdef IGNORE_FANS
    std::fill(P, P + N, 1);
#endif
    int total = visit(0, -1, P), best = 0, least = 2000000001, first = 0, last = N - 1;
#ifdef SMALL_MINIMUM
    least = 1000000000;
#endif
#ifdef SKIP_FIRST
    first = N > 1;
#endif
#ifdef SKIP_LAST
    last = N - 2;
#endif
    for (int city = first; city <= last; city++) {
        int congestion = std::max(worst[city], total - below[city]);
#if defined(QUADRATIC)
        visit(city, -1, P);
        congestion = worst[city];
#elif defined(FORGET_ROOT_SIDE)
        congestion = worst[city];
#elif defined(DOUBLE_IN_32_BITS)
        congestion = int(2u * congestion) > total;
#elif defined(SINGLE_PRECISION)
        congestion = float(congestion);
#endif
        if (congestion < least) least = congestion, best = city;
    }
    return best;
}
