/* The task's function, for C and for C++. */
int LocateCentre(int N, int P[], int S[], int D[]);
