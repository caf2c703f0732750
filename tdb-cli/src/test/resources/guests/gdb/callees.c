/* Each line of main from "first" to "last" makes one kind of call. An argument has the callees run hot first. */
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>
#include <unistd.h>

#define OPTIMISED __attribute__((noinline, optimize("O2")))

struct wide { long a, b, c; };

static volatile long total;
static int numbers[40];
static char from[64] = "text", to[64], other_stack[1 << 16];
static pthread_mutex_t lock;
static jmp_buf way_out;
static ucontext_t here, there;

void plain(void) {
    total++; /* in plain */
}

void descend(int depth) {
    if (depth > 0) {
        descend(depth - 1); /* deeper */
    }
    total += depth; /* on the way up */
}

OPTIMISED void hand_over(void) { plain(); }

struct wide widen(long a) {
    return (struct wide) {a, a, a};
}

int order(const void *a, const void *b) {
    return *(const int *) a - *(const int *) b; /* in order */
}

void on_signal(int number) {
    total += number;
}

void escape(void) {
    longjmp(way_out, 1);
}

void trap_and_escape(void) {
    if (!setjmp(way_out)) {
        escape(); /* escapes */
    }
    total++; /* landed */
}

void coroutine(void) {
    for (;;) {
        total++;
        swapcontext(&there, &here);
    }
}

void toil(long laps) {
    while (laps--) {
        hand_over();
    }
}

void scoped(void) {
    volatile int local = 1;
    local++; /* in scope */
    plain();
}

int main(int count, char **words) {
    signal(SIGUSR1, on_signal);
    getcontext(&there);
    there.uc_stack = (stack_t) {.ss_sp = other_stack, .ss_size = sizeof other_stack};
    makecontext(&there, coroutine, 0);
    for (int lap = 0; count > 1 && lap < 20000; lap++) {
        descend(3), hand_over(), widen(1), qsort(numbers, 4, sizeof *numbers, order), trap_and_escape();
        memcpy(to, from, count), pthread_mutex_lock(&lock), pthread_mutex_unlock(&lock), swapcontext(&here, &there);
    }
    total = 0; /* first */
    plain(); /* plain */
    descend(3); /* recursive */
    hand_over(); /* tail call */
    widen(total);
    qsort(numbers, 40, sizeof *numbers, order); /* sorts */
    memcpy(to, from, count);
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
    printf("%ld\n", total);
    trap_and_escape();
    swapcontext(&here, &there);
    swapcontext(&here, &there);
    kill(getpid(), SIGUSR1);
    toil(2000000);
    scoped();
    return 0; /* last */
}
