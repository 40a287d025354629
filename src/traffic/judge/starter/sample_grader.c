/* @MARK@ It reads a test from standard input, and prints your city. */
#include <stdio.h>
#include <stdlib.h>

#include "traffic.h"

#define MAX_CITIES @MAX_CITIES@

static int fans[MAX_CITIES], sources[MAX_CITIES], destinations[MAX_CITIES];

static int number(const char *what, long long low, long long high) {
    long long value;
    if (scanf("%lld", &value) != 1 || value < low || value > high) {
        fprintf(stderr, "bad input: expected %s, from %lld to %lld\n", what, low, high);
        exit(1);
    }
    return (int)value;
}

int main(void) {
    int cities = number("N", 1, MAX_CITIES);
    for (int city = 0; city < cities; city++)
        fans[city] = number("a city's fans", 1, @MAX_FANS@);
    for (int road = 0; road < cities - 1; road++) {
        sources[road] = number("a road's first city", 0, cities - 1);
        destinations[road] = number("a road's second city", 0, cities - 1);
    }
    setvbuf(stdout, NULL, _IONBF, 0); /* so that a crash does not lose what you printed */
    printf("%d\n", LocateCentre(cities, fans, sources, destinations));
    return 0;
}
