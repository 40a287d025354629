// A full solution: traffic-centre grade examples/solutions/traffic.cpp
#include <algorithm>
#include <vector>

#include "traffic.h"

static std::vector<int> neighbours[1000000];
static int total, best, least = 2000000001;

static int fans_below(int city, int parent, const int fans[]) {
    int below = fans[city], worst = 0;
    for (int next : neighbours[city]) {
        if (next == parent) continue;
        int load = fans_below(next, city, fans);
        below += load;
        worst = std::max(worst, load);
    }
    worst = std::max(worst, total - below);
    if (worst < least) least = worst, best = city;
    return below;
}

int LocateCentre(int N, int P[], int S[], int D[]) {
    for (int i = 0; i < N; i++) total += P[i];
    for (int i = 0; i < N - 1; i++) {
        neighbours[S[i]].push_back(D[i]);
        neighbours[D[i]].push_back(S[i]);
    }
    fans_below(0, -1, P);
    return best;
}
