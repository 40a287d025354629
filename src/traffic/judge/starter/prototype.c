#include "traffic.h"

/* City i has P[i] fans. Road i joins the cities S[i] and D[i]. Return the city for the arena. */
int LocateCentre(int N, int P[], int S[], int D[]) {
    return 0;
}
