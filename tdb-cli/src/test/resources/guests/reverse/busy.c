/* Threads, a timer, input, a pipe, mappings and a child, all of which leave their mark in memory. */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/shm.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static volatile unsigned long mixed, ticks;
static int channel[2];

static void mix(unsigned long value) { mixed = mixed * 31 + value; }
static void tick(int signal) { mix(++ticks); }

static void *produce(void *unused) {
    for (int round = 0; round < 20; round++) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        for (int i = 0; i < 300; i++) mix(now.tv_nsec + i);
        write(channel[1], &now, sizeof now);
        if (round % 5 == 0) usleep(500);
    }
    return NULL;
}

int main(void) {
    pthread_t threads[2];
    struct timespec sent;
    unsigned long *shared = mmap(NULL, 8, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int segment = shmget(IPC_PRIVATE, 8, 0600);
    pipe(channel);
    signal(SIGALRM, tick);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 5000}, {0, 5000}}, NULL);
    for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, produce, NULL);
    for (int round = 0; round < 40; round++) {
        unsigned long *scratch = mmap(NULL, 20000, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        read(channel[0], &sent, sizeof sent);
        getrandom(scratch + 1500, 8, 0);
        mix(sent.tv_nsec + scratch[1500] + getchar() + *shared);
        unsigned long *attached = shmat(segment, NULL, 0);
        mix(*attached += round);
        shmdt(attached);
        if (round % 2) munmap(scratch, 20000);
        if (round == 20 && !fork()) {
            for (int i = 0; i < 2000; i++) *shared += i;
            _exit(0);
        }
        if (round % 8 == 0) printf("%d %lx\n", round, mixed), fflush(stdout);
    }
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
    wait(NULL);
    while (ticks < 3) pause();
    return 0;
}
