/* Two workers that run the same code. They pass a baton, so that the result is the same on any schedule. */
#include <pthread.h>
#include <semaphore.h>
#include "state.h"

static sem_t batons[2];

APART static int work(int n)
{
    total = total * 3 + n;
    cells[n & 3]++;
    return n + 1;
}

APART static void take_turn(int n)
{
    sem_wait(&batons[n & 1]);
    cells[3] += work(n);
    sem_post(&batons[~n & 1]);
}

static void *worker(void *first)
{
    for (int i = *(int *) first; i < 8; i += 2) {
        take_turn(i);
    }
    return 0;
}

int main(void)
{
    int firsts[] = {0, 1};
    pthread_t threads[2] = {0};
    sem_init(&batons[0], 0, 1);
    sem_init(&batons[1], 0, 0);
    pthread_create(&threads[0], 0, worker, &firsts[0]);
    pthread_create(&threads[1], 0, worker, &firsts[1]);
    pthread_join(threads[0], 0);
    pthread_join(threads[1], 0);
    work(9);
    return total % 100;
}
