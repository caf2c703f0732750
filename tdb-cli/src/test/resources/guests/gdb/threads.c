/* Two named workers that count until main tells them to stop. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>

__thread long mine = -1;
volatile long counts[2];
volatile int finish;
long shared;
pthread_barrier_t ready;

void tick(long id)
{
    counts[id]++;
}

void bump(void)
{
    __atomic_fetch_add(&shared, 1, __ATOMIC_SEQ_CST); /* ATOMIC */
} /* BUMPED */

void *work(void *argument)
{
    long id = (long) argument;
    mine = 100 + id;
    pthread_setname_np(pthread_self(), id ? "b<&\"\xff" : "worker-a");
    pthread_barrier_wait(&ready);
    errno = 20 + id;
    while (!finish) {
        tick(id);
        sched_yield();
    }
    return NULL;
}

void all_running(void) {}

int main(void)
{
    pthread_t threads[2];
    bump();
    pthread_barrier_init(&ready, NULL, 3);
    for (long id = 0; id < 2; id++)
        pthread_create(&threads[id], NULL, work, (void *) id);
    pthread_barrier_wait(&ready);
    while (!counts[0] || !counts[1])
        sched_yield();
    all_running();
    for (int id = 0; id < 2; id++)
        pthread_join(threads[id], NULL);
    printf("shared=%ld\n", shared);
    return 0;
}
