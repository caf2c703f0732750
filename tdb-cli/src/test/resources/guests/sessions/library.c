/* The shared library of client.c. Its calls, to itself too, are bound at their first use. */
#include <stdlib.h>

extern unsigned total;

int scale(int n)
{
    total += 5;
    return n * 3;
}

int parse_and_scale(const char *text)
{
    int number = atoi(text);
    return scale(number) + 1;
}

int apply(int (*function)(int), int n)
{
    int result = function(n);
    total ^= result;
    return result;
}
