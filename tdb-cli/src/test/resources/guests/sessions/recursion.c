/* Direct and mutual recursion, deeper than SPARC has register windows. */
#include "state.h"

APART static int fibonacci(int n)
{
    if (n < 2) {
        total++;
        return n;
    }
    int first = fibonacci(n - 1);
    int second = fibonacci(n - 2);
    return first + second;
}

static int pong(int n);

APART static int ping(int n)
{
    cells[n & 3] += n;
    return n == 0 ? 1 : pong(n - 1) * 2;
}

APART static int pong(int n)
{
    int below = ping(n - 1);
    total += below;
    return below + 1;
}

APART static int leaves(int n)
{
    return n == 0 ? 1 : leaves(n - 1) + leaves(n - 1);
}

int main(void)
{
    total = 1;
    cells[0] = fibonacci(4);
    cells[1] = ping(10);
    cells[2] = leaves(2);
    cells[3] = fibonacci(2);
    return total % 100;
}
