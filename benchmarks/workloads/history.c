/* Keeps rewriting a table of 4 MiB through one small function, so that every checkpoint has pages to save. */
#include <stdio.h>
#include <stdlib.h>

#define SLOTS (1 << 20)

static unsigned table[SLOTS];

__attribute__((noipa)) unsigned stir(unsigned state, unsigned round) {
    for (int i = 0; i < 16; i++) {
        state = state * 1664525 + 1013904223;
        table[(round * 16 + i) % SLOTS] += state >> 8;
    }
    return state;
}

__attribute__((noipa)) void finished(unsigned state) {
    for (int i = 0; i < SLOTS; i++) state ^= table[i];
    printf("%u\n", state);
}

int main(int argc, char **argv) {
    unsigned state = 1;
    for (long long thousands = atoll(argv[1]), done = 0; done < thousands; done++)
        for (unsigned i = 0; i < 1000; i++) state = stir(state, done == 0 ? i : 1000 + (done * 1000 + i) % SLOTS);
    finished(state);
    return 0;
}
