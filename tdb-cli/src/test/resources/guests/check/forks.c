/* Children that come and go. Each must begin with its parent's state, and with nothing of an earlier child's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 24, WORDS = 2000 };

static int *inherited, *unset;
static volatile int sink;

static int work(int round) {
    int *own = malloc(WORDS * sizeof *own);
    for (int i = 0; i < WORDS; i++) own[i] = inherited[i] + i;
    for (int i = 0; i < WORDS; i++)
        if (own[i] != round + i) return 1;
    memset(inherited, 0x55, WORDS * sizeof *inherited);
    if (round % 4 == 1) {
        *unset = 1;
        free(inherited);
        memset(mmap(NULL, 1 << 20, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), 1, 1 << 20);
    } else if (round % 4 == 2) {
        if (*unset) sink = 1;
    }
    free(own);
    return 0;
}

int main(void) {
    unset = malloc(sizeof *unset);
    for (int round = 0; round < ROUNDS; round++) {
        int status;
        inherited = malloc(WORDS * sizeof *inherited);
        for (int i = 0; i < WORDS; i++) inherited[i] = round;
        if (fork() == 0) _exit(work(round));
        wait(&status);
        printf("%d", WEXITSTATUS(status));
        fflush(stdout);
        free(inherited);
    }
    free(unset);
}
