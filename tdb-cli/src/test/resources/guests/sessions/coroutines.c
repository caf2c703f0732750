/* Two coroutines on stacks of their own, which main resumes in turn. */
#include <ucontext.h>
#include "state.h"

static ucontext_t home, contexts[2];
static char stacks[2][65536] __attribute__((aligned(16)));

APART static void yield(int n)
{
    total += n + 1;
    swapcontext(&contexts[n], &home);
    cells[n]++;
}

static void producer(void)
{
    for (int i = 1; i < 9; i++) {
        cells[2] = i * 5;
        yield(0);
    }
}

static void consumer(void)
{
    for (int i = 1; i < 9; i++) {
        total += cells[2];
        yield(1);
    }
}

APART static void prepare(int n, void (*body)(void))
{
    getcontext(&contexts[n]);
    contexts[n].uc_stack.ss_sp = stacks[n];
    contexts[n].uc_stack.ss_size = sizeof stacks[n];
    makecontext(&contexts[n], body, 0);
}

APART static void resume(int n)
{
    swapcontext(&home, &contexts[n]);
    cells[3] += n;
}

int main(void)
{
    prepare(0, producer);
    prepare(1, consumer);
    for (int i = 0; i < 6; i++) {
        resume(i % 2);
    }
    return total % 100;
}
