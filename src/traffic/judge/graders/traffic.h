/* The task's interface. There is no extern "C": many solutions include no header at all. */
int LocateCentre(int N, int P[], int S[], int D[]);
