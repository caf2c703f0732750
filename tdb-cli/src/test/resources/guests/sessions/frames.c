/* Frames of unusual shapes: large, growing, and with arguments on the stack. */
#include <alloca.h>
#include <stdarg.h>
#include "state.h"

APART static int sum(int n, ...)
{
    va_list rest;
    int result = 0;
    va_start(rest, n);
    while (n-- > 0) {
        result += va_arg(rest, int);
    }
    va_end(rest);
    return result;
}

APART static int many(int a, int b, int c, int d, int e, int f, int g, int n)
{
    total += a + b + c + d;
    return sum(3, e, f, g) + n;
}

APART static int growing(int n)
{
    int *room = alloca(n * 64 + sizeof n);
    room[n] = many(1, 2, 3, 4, 5, 6, 7, n);
    cells[n & 3] = room[n];
    return room[n] / (n + 1);
}

APART static int large(int n)
{
    volatile char room[40000];
    room[n * 1000] = (char) n;
    total += growing(n);
    return room[n * 1000];
}

int main(void)
{
    total = 2;
    for (int i = 0; i < 3; i++) {
        cells[3] += large(i);
        total += sum(2, i, 9);
    }
    return total % 100;
}
