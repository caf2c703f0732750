/* Loses an update only if a thread is interrupted within a few instructions. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

volatile long counter;

void *count(void *unused) {
    for (int i = 0; i < 30000; i++)
        counter = counter + 1; /* races */
    return NULL;
}

int main(void) {
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, count, NULL);
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
    printf("%ld\n", counter);
    if (counter != 60000) abort();
    return 0;
}
