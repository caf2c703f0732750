/* The C library calls back into the program, which calls the library again. */
#include <stdlib.h>
#include <string.h>
#include "state.h"

static int by_value(const void *left, const void *right)
{
    int difference = *(const int *) left - *(const int *) right;
    total += 7;
    return difference;
}

static int by_name(const void *left, const void *right)
{
    cells[3]++;
    return strcmp(*(const char *const *) left, *(const char *const *) right);
}

APART static int find(const int *numbers, int n)
{
    const int *found = bsearch(&n, numbers, 5, sizeof n, by_value);
    return found ? (int) (found - numbers) : -1;
}

APART static void shuffle_and_sort(int n)
{
    int numbers[] = {9, n, 4, 12 - n, 1};
    qsort(numbers, 5, sizeof *numbers, by_value);
    cells[n & 1] = find(numbers, n);
    total += numbers[2];
}

int main(void)
{
    const char *names[] = {"pear", "fig", "quince", "apple"};
    shuffle_and_sort(2);
    qsort(names, 4, sizeof *names, by_name);
    cells[2] = names[1][0];
    shuffle_and_sort(7);
    return total % 100;
}
