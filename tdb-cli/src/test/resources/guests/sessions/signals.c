/* Handlers that return, nest, run on another stack, and mend the fault that called them. */
#include <signal.h>
#include <sys/mman.h>
#include "state.h"

static char spare[65536] __attribute__((aligned(16)));
static int *page;

APART static void count(int n)
{
    cells[n]++;
    total += n + 3;
}

static void on_second(int number)
{
    count(2);
}

static void on_first(int number)
{
    count(1);
    raise(SIGUSR2);
    total *= 2;
}

static void on_fault(int number)
{
    mprotect(page, 8192, PROT_READ | PROT_WRITE);
    count(0);
}

APART static void handle(int number, void (*handler)(int), int flags)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
    sigaction(number, &action, 0);
}

APART static int touch(int n)
{
    mprotect(page, 8192, PROT_NONE);
    *page = n;
    return *page + 1;
}

int main(void)
{
    stack_t stack = {.ss_sp = spare, .ss_size = sizeof spare};
    sigaltstack(&stack, 0);
    page = mmap(0, 8192, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    handle(SIGUSR1, on_first, 0);
    handle(SIGUSR2, on_second, SA_ONSTACK);
    handle(SIGSEGV, on_fault, SA_SIGINFO);
    for (int i = 0; i < 2; i++) {
        raise(SIGUSR1);
        cells[3] += touch(i);
        raise(SIGUSR2);
    }
    return total % 100;
}
