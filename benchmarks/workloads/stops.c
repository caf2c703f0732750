/* Something to stop in, over and over: the debugger's round trips are what is measured. */
#include <stdio.h>
#include <stdlib.h>

long total;

void visit(long pass)
{
    total += pass;
}

int main(int argc, char **argv)
{
    long passes = argc > 1 ? atol(argv[1]) : 1;
    for (long pass = 0; pass < passes; pass++) {
        long doubled = 2 * pass;
        visit(doubled);
        total ^= pass;
    }
    printf("%ld\n", total);
    return 0;
}
