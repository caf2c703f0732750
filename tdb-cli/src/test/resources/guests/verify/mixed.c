/* Sorts, dispatches through a switch and a table, and makes system calls: every kind of place for a breakpoint. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int values[64];

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static int apply(int operation, int value) {
    switch (operation % 6) {
        case 0: return value + 3;
        case 1: return value ^ 0x55;
        case 2: return value * 7;
        case 3: return value >> 1;
        case 4: return value - 9;
        default: return ~value;
    }
}

int main(void) {
    int value = 1;
    for (int round = 0; round < 200; round++) {
        for (int i = 0; i < 64; i++) values[i] = value = apply(i + round, value) & 0xffff;
        qsort(values, 64, sizeof values[0], ascending);
        dprintf(STDOUT_FILENO, "%d\n", values[round % 64]);
    }
    return 0;
}
