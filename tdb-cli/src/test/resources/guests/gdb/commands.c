/* Something for each of gdb's everyday commands to work on. */
#include <stdio.h>

struct point { int x, y; };

int counter;
long table[4] = {11, 22, 33, 44};

int square(int n)
{
    int result = n * n; /* SQUARE */
    return result;
}

double mix(int a, double b, long c, float d, int e, int f, int g, int h)
{
    return a + b + c + d + e + f + g + h;
}

struct point flip(struct point p)
{
    struct point flipped = {p.y, p.x};
    return flipped;
}

int descend(int depth)
{
    int mine = depth;
    if (depth == 0)
        return 0; /* BOTTOM */
    int below = descend(depth - 1);
    return mine + below;
}

int answer(void)
{
    return 1; /* ANSWER */
}

int main(void)
{
    int total = 0; /* FIRST */
    total += square(3);
    for (int i = 0; i < 50; i++)
        total += i; /* LOOP */
    int sum = descend(20); /* AFTER_LOOP */
    int given = answer();
    counter += 1000; /* SKIPPED */
    /* Each assembler spells it the same, and it translates to no op at all. */
    asm volatile(".globl deleted, successor\n deleted: nop\n successor: nop"); /* LANDING */
    printf("total=%d sum=%d given=%d counter=%d\n", total, sum, given, counter);
    return 3;
}
