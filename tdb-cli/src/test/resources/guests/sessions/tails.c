/* Optimised, these calls become jumps: to a leaf, to each other, through a pointer and into the C library. */
#include <stdlib.h>
#include "state.h"

APART static int leaf(int n)
{
    total += n;
    return n + 1;
}

APART static int relay(int n)
{
    cells[n & 3]++;
    return leaf(n * 2);
}

static int odd(int n);

APART static int even(int n)
{
    total += 2;
    return n == 0 ? 1 : odd(n - 1);
}

APART static int odd(int n)
{
    cells[1] += leaf(n);
    return n == 0 ? 0 : even(n - 1);
}

APART static int through(int (*function)(int), int n)
{
    total ^= 5;
    return function(n);
}

APART static long parse(const char *text, int n)
{
    cells[3] += n;
    return strtol(text, NULL, n);
}

int main(void)
{
    total = 1;
    for (int i = 0; i < 3; i++) {
        cells[0] += relay(i);
        cells[2] += even(i + 2);
        cells[2] += through(relay, i);
        cells[0] += (int) parse("17", 8 + i);
    }
    return total % 100;
}
