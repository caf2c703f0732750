/* Reads far more than a small budget holds, speaks on the way, and ends as its argument says. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

static char block[65536];
int blocks;

int twice(int n) { return 2 * n; }

int main(int argc, char **argv) {
    int zeros = open("/dev/zero", O_RDONLY);
    for (; blocks < atoi(argv[2]); blocks++) {
        read(zeros, block, sizeof block);
        if (blocks == 300) write(1, "half way\n", 9);
    }
    write(1, "full\n", 5);
    switch (argv[1][0]) {
    case 'a':
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 1000}, 0);
        for (;;) pause();
    case 'k':
        kill(getpid(), SIGKILL);
    case 'c':
        return *(volatile int *)0; /* crashes */
    case 'x':
        execl(argv[0], argv[0], "exit", "0", (char *)0);
    }
    return 3;
}
