/* One function that runs once, one that is hot, and one whose name is not ASCII. */
#include <stdio.h>

long total __attribute__((aligned(8)));

int hot(int n) { return n * 3 + 1; }

void once(void) { total = 1; }

void caf\u00e9(void) {}

int main(void) {
    once();
    for (int i = 0; i < 5000; i++) total += hot(i);
    printf("%ld\n", total);
    return 0;
}
