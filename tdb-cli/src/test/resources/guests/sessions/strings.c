/* Everyday calls of the C library: some are written in assembly, chosen at load time, or end in a jump. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "state.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

APART static char *describe(int n)
{
    char *text = malloc(40 + n);
    snprintf(text, 40, "%d and %s", n * 111, "more");
    total += strlen(text);
    return text;
}

APART static void fill(int n)
{
    pthread_mutex_lock(&lock);
    memset(cells, n, n + 5);
    pthread_mutex_unlock(&lock);
    total += cells[0] % (n + 7);
}

APART static void send_round(int n)
{
    int ends[2] = {0, 0};
    pipe(ends);
    write(ends[1], &n, sizeof n);
    read(ends[0], &cells[3], sizeof n);
    close(ends[0]);
    close(ends[1]);
}

int main(void)
{
    char copy[40] = "";
    for (int i = 1; i < 4; i++) {
        char *text = describe(i);
        memcpy(copy, text, i + 1);
        free(text);
        total += atoi(copy);
        fill(i * 4 - 1);
        send_round(i);
    }
    puts(copy);
    return total % 100;
}
