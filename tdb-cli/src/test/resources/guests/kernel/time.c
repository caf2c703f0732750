#include "check.h"
#include <sys/times.h>

static volatile int ticks, value;

static void tick(int signal, siginfo_t *info, void *context) {
    ticks++;
    value = info->si_code == SI_TIMER ? info->si_value.sival_int : -1;
}

static void notified(union sigval given) { value = given.sival_int; }

static long long now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

/* A loop with no calls, whose integer and floating-point registers must survive every handler. */
static int spin(int until) {
    long count = 0;
    double twice = 0;
    for (ticks = 0; ticks < until; count++) twice += 2;
    return twice == 2.0 * count;
}

static void sleeping(void) {
    long long start = now(CLOCK_MONOTONIC);
    usleep(15000);
    SHOW(now(CLOCK_MONOTONIC) - start >= 15000000);
    struct timespec until = soon(CLOCK_REALTIME, 10), left;
    RETURNS(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &until, NULL));
    SHOW(now(CLOCK_REALTIME) >= until.tv_sec * 1000000000LL + until.tv_nsec);
    SHOW(labs(time(NULL) - until.tv_sec) < 30);
    FAILS(nanosleep(&(struct timespec){0, 1000000000}, NULL));
    FAILS(clock_gettime(99, &left));
    ualarm(10000, 10000);
    FAILS(nanosleep(&(struct timespec){100, 0}, &left));
    ualarm(0, 0);
    SHOW(left.tv_sec > 70 && left.tv_sec < 100);
    alarm(100);
    SHOW(alarm(0) > 70);
}

static void intervals(void) {
    struct itimerval every = {{0, 3000}, {0, 3000}}, off = {0}, old;
    setitimer(ITIMER_REAL, &every, NULL);
    SHOW(spin(5));
    setitimer(ITIMER_REAL, &off, &old);
    SHOW(old.it_interval.tv_usec);
    long long used = now(CLOCK_PROCESS_CPUTIME_ID);
    handle(SIGPROF, tick, 0);
    setitimer(ITIMER_PROF, &every, NULL);
    SHOW(spin(3));
    setitimer(ITIMER_PROF, &off, NULL);
    SHOW(now(CLOCK_PROCESS_CPUTIME_ID) > used && now(CLOCK_THREAD_CPUTIME_ID) > 0);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    SHOW(usage.ru_utime.tv_sec + usage.ru_utime.tv_usec + usage.ru_stime.tv_usec > 0 && times(&(struct tms){0}) != -1);
}

static void posix_timers(void) {
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGRTMIN, .sigev_value.sival_int = 31};
    struct itimerspec left;
    handle(SIGRTMIN, tick, 0);
    timer_create(CLOCK_MONOTONIC, &event, &timer);
    timer_settime(timer, 0, &(struct itimerspec){{0, 2000000}, {0, 2000000}}, NULL);
    spin(2);
    SHOW(value);
    timer_settime(timer, 0, &(struct itimerspec){{7, 0}, {50, 0}}, NULL);
    timer_gettime(timer, &left);
    SHOW(left.it_interval.tv_sec + (left.it_value.tv_sec > 20));
    timer_settime(timer, 0, &(struct itimerspec){{7, 0}, {0, 0}}, NULL);
    timer_gettime(timer, &left);
    SHOW(left.it_interval.tv_sec);
    FAILS(timer_delete(timer));
    FAILS(timer_delete(timer));

    event = (struct sigevent){.sigev_notify = SIGEV_THREAD, .sigev_notify_function = notified, .sigev_value.sival_int = 55};
    timer_create(CLOCK_REALTIME, &event, &timer);
    timer_settime(timer, 0, &(struct itimerspec){{0}, {0, 1000000}}, NULL);
    while (value != 55) usleep(1000);
    SHOW(value);
}

void time_family(void) {
    handle(SIGALRM, tick, 0);
    sleeping();
    intervals();
    posix_timers();
}
