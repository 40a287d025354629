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
static int all_fans[MAX_CITIES + 16], all_sources[MAX_CITIES + 16];
static int all_destinations[MAX_CITIES + 16];

/* Returns NULL if the file is short. In a checked build, a read past the end is a fault. */
static int *load(int *values, int count, FILE *file) {
#ifdef GRADER_EXACT_ARRAYS
    values = (int *)__builtin_malloc(count * sizeof *values);
#endif
    return fread(values, sizeof *values, count, file) == (size_t)count ? values : NULL;
}

#ifdef __cplusplus
extern "C"
#endif
int __wrap_main(int count, char **arguments) {
    int cities, city, *fans, *sources, *destinations;
    FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
    if (!file || fread(&cities, sizeof cities, 1, file) != 1) return 2;
    fans = load(all_fans, cities, file);
    sources = load(all_sources, cities - 1, file);
    destinations = load(all_destinations, cities - 1, file);
    if (!fans || !sources || !destinations) return 2;
    fclose(file);
    city = LocateCentre(cities, fans, sources, destinations);
    file = fopen(arguments[2], "w");
    return !file || fprintf(file, "%d\n", city) < 0 || fclose(file) ? 2 : 0;
}
