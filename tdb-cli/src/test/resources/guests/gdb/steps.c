/* Where a step is easily lost: a condition, a breakpoint instruction, a handler, and a sleep beside a rival. */
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

volatile int total, caught, rival_laps;

static void on_signal(int number) {
    caught += number;
}

static void doze(int sleeps) {
    if (sleeps) usleep(100);
}

static void lap(int sleeps) {
    doze(sleeps); /* the call */
    rival_laps += !sleeps; /* after the sleep */
}

static void *rival(void *unused) {
    for (;;) lap(0);
}

static void sleeper(void) {
    lap(1);
    lap(1);
}

int main(void) {
    total = total * 3 + caught + 1; /* first */
    total += 2; /* second */
    total += 3; /* third */
#ifdef __alpha__
#define TRAP "call_pal 0x80"
#else
#define TRAP "ta 1"
#endif
    total += 4; /* before the trap */
    __asm__ volatile(TRAP);
    total += 5; /* after the trap */
    __asm__ volatile(TRAP);
    signal(SIGUSR1, on_signal);
    raise(SIGUSR1);
    raise(SIGUSR1);
    pthread_t thread;
    pthread_create(&thread, 0, rival, 0);
    while (!rival_laps) usleep(100);
    sleeper();
    return 0;
}
