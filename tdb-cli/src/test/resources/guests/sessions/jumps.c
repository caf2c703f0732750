/* longjmp out of one frame and out of many, to an inner and an outer place. */
#include <setjmp.h>
#include "state.h"

static jmp_buf outer, inner;

APART static int dive(int n, jmp_buf *target)
{
    total += n + 1;
    if (n == 0) {
        longjmp(*target, 1);
    }
    cells[0] += dive(n - 1, target);
    return n;
}

APART static int guarded(int n)
{
    if (setjmp(inner) == 0) {
        cells[1]++;
        dive(n, n % 2 ? &outer : &inner);
    }
    total *= 3;
    return n;
}

int main(void)
{
    total = 1;
    for (volatile int i = 0; i < 4; i++) {
        if (setjmp(outer) == 0) {
            cells[2] += guarded(i * 3 % 7);
        } else {
            cells[3]++;
        }
        total += 2;
    }
    return total % 100;
}
