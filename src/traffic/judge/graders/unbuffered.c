/* Linked before a solution, in its language, so that a crash loses nothing that it printed. */
#include <stdio.h>
#ifdef __cplusplus
#include <iostream>

static struct FlushEachOutput {
    FlushEachOutput() { std::cout << std::unitbuf; }
} flush_each_output;
#endif

__attribute__((constructor)) static void unbuffer(void) { setvbuf(stdout, NULL, _IONBF, 0); }
