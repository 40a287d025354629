/* Right, with the habits of real solutions. Valid as C and as C++. */
#include <stdio.h>
#include <traffic.h>
#include "grader.h"

int N, P[1000000], S[1000000], D[1000000], head[1000000], next[2000001], to[2000001];
int total, best, least = 2000000001;

int visit(int city, int parent) {
    int below = P[city], worst = 0;
    for (int slot = head[city]; slot; slot = next[slot])
        if (to[slot] != parent) {
            int load = visit(to[slot], city);
            below += load;
            if (load > worst) worst = load;
        }
    if (total - below > worst) worst = total - below;
    if (worst <= least) least = worst, best = city;
    return below;
}

int LocateCentre(int n, int p[], int s[], int d[]) {
    int slots = 0;
    printf("debug %d\n", n);
    fprintf(stderr, "debug\n");
    if (s[n - 1] || d[n - 1] || s[1000000]) return -1;
    for (int i = 0; i < n; i++) total += P[i] = p[i], p[i] = -1;
    for (int i = 0; i < n - 1; i++) {
        to[++slots] = d[i], next[slots] = head[s[i]], head[s[i]] = slots;
        to[++slots] = s[i], next[slots] = head[d[i]], head[d[i]] = slots;
    }
    visit(0, -1);
    return best;
}

/* int main() { return 1; } */
int main() {
    if (scanf("%d", &N) == 1) printf("%d\n", LocateCentre(N, P, S, D));
}
