/* Compiled in the solution's language, C or C++.
   Usage: grader INPUT ANSWER. INPUT holds N, P, S and D as 32-bit integers. The city goes to the
   file ANSWER, so the solution may print what it likes. The linker starts the program at
   __wrap_main, so the solution may keep a main of its own. */
#include <stdio.h>

#include "traffic.h" /* with no extern "C", since many solutions include no header at all */

enum { MAX_CITIES =
#include "max_cities.inc"
};

/* Static and zeroed as in the contest, with room for solutions that read past the end. */
static int fans[MAX_CITIES + 16], sources[MAX_CITIES + 16], destinations[MAX_CITIES + 16];

static int load(int *values, int count, FILE *file) {
    return fread(values, sizeof *values, count, file) == (size_t)count;
}

#ifdef __cplusplus
extern "C"
#endif
int __wrap_main(int count, char **arguments) {
    int cities, city;
    FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
    if (!file || !load(&cities, 1, file) || !load(fans, cities, file) ||
        !load(sources, cities - 1, file) || !load(destinations, cities - 1, file))
        return 2;
    fclose(file);
    city = LocateCentre(cities, fans, sources, destinations);
    file = fopen(arguments[2], "w");
    return !file || fprintf(file, "%d\n", city) < 0 || fclose(file) ? 2 : 0;
}
