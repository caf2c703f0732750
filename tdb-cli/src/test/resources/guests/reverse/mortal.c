/* Prints and logs three sums beside an idle thread, and then exits, or with an argument crashes. */
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

int total;

static void *idle(void *unused) {
    pause();
    return unused;
}

int add(int n) {
    int local = n;
    total += local;
    return total;
}

int main(int argc, char **argv) {
    pthread_t thread;
    pthread_create(&thread, 0, idle, 0);
    FILE *log = fopen("log", "a");
    for (int i = 1; i <= 3; i++) {
        dprintf(1, "sum %d\n", add(i));
        dprintf(fileno(log), "%d ", i);
    }
    if (argc > 1) {
        *(volatile int *)0 = 1;
    }
    return total;
}
