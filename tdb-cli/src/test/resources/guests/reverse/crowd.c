/* Forks, then calls one function very often, then reads more input than a small history holds. */
#include <stdlib.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <unistd.h>

#define STOP __attribute__((noipa))

volatile long sum;
static char noise[1 << 16];

STOP void forked(int status) { sum += status; }
STOP void visit(int n) { sum += n; }
STOP void settled(void) { sum++; }
STOP void finished(void) { sum++; }

int main(void) {
    int status;
    if (!fork()) _exit(write(1, "child\n", 6) / 2);
    wait(&status);
    forked(status);
    for (int n = 0; n < 300000; n++) visit(n);
    settled();
    for (int round = 0; round < 100; round++) {
        getrandom(noise, sizeof noise, 0);
        for (int i = 0; i < sizeof noise; i += 8) sum += noise[i];
    }
    finished();
    return 0;
}
