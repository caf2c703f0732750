/* Calls into a shared library that has line numbers, and is called back from it. */
#include "state.h"

int scale(int n);
int parse_and_scale(const char *text);
int apply(int (*function)(int), int n);

static int note(int n)
{
    cells[n & 3] += n;
    return scale(n + 1);
}

int main(void)
{
    total = 3;
    for (int i = 0; i < 3; i++) {
        cells[0] += parse_and_scale("12");
        cells[1] += apply(note, i);
        cells[2] += scale(i);
    }
    return total % 100;
}
