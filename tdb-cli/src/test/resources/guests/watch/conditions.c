/* Loops for conditions to pick one pass from. The argument is the number of passes. */
#include <stdio.h>
#include <stdlib.h>

struct node { int key; unsigned flags : 3; const char *name; } nodes[2] = {{-4, 5, "left"}, {9, 2, "right"}};
int passes, pass, saw, level, table[8], one, two, *target = &one, *nowhere;
double ratio;

void ready(void) {}

int step(int n, struct node *node) {
    long long twice = 2LL * n;
    return twice + node->key; /* in step */
}

void calls(void) {
    for (pass = 0; pass < passes; pass++) {
        saw += step(pass, &nodes[pass & 1]) & 1; /* the call */
    }
}

int writes(void) {
    int total = 0;
    ready();
    for (int i = 0; i < passes; i++) {
        pass = i;
        level = i % 10;
        table[i % 8] = i;
        total += 3;
        ratio = i;
        if (i == passes / 2) target = &two;
        *target = i;
    }
    return total;
}

int main(int argc, char **argv) {
    passes = atoi(argv[1]);
    calls();
    for (int round = 0; round < 8; round++) {
        target = &one;
        writes();
    }
    printf("%d\n", saw);
    return 0;
}
