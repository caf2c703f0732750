/* Loops, a jump table, and values that are returned in memory or in floating-point registers. */
#include "state.h"

struct span {
    int low, high, marks[6];
};

APART static struct span widen(struct span from, int n)
{
    from.low -= n;
    from.high += n;
    cells[n & 3] = from.high;
    return from;
}

APART static double halve(int n)
{
    return n / 2.0;
}

APART static void sort_out(int n)
{
    switch (n % 6) {
    case 0:
        total += 3;
        break;
    case 1:
        total ^= 21;
        break;
    case 2:
        cells[0]++;
        break;
    case 3:
        total *= 3;
        break;
    case 4:
        cells[1] -= 2;
        break;
    default:
        total /= 2;
    }
}

APART static int steps(int n)
{
    int count = 0;
    while (n > 1) {
        n = n % 2 ? n + 1 : n / 2;
        count++;
    }
    return count;
}

int main(void)
{
    struct span span = {0, 1, {0}};
    for (int i = 0; i < 6; i++) {
        sort_out(i);
        if (i % 2) {
            span = widen(span, i);
            continue;
        }
        total += (unsigned) (halve(i) * 5);
        cells[2] += steps(i + 1);
    }
    return (total + span.high) % 100;
}
