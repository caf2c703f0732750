/* Gets into the trouble that its argument names. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static volatile int caught;

static void note(int signal) { caught = signal; }

void store_through(int *pointer) { *pointer = 1; }

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (!strcmp(argv[1], "null")) store_through((int *) 16);
    if (!strcmp(argv[1], "library")) return strlen((char *) 16 + argc);
    if (!strcmp(argv[1], "sparse")) {
        size_t size = (size_t) (8ULL << 30);
        char *all = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        for (size_t at = 0; at < size; at += size / 8) memset(all + at, 1, 128 << 10);
        printf("%d %d\n", all[size / 2], all[size - 1]);
    }
    if (!strcmp(argv[1], "greedy"))
        for (;;) {
            char *more = malloc(1 << 20);
            if (!more) return 2;
            for (int at = 0; at < 1 << 20; at += 4096) more[at] = 1;
        }
    if (!strcmp(argv[1], "signalled")) {
        signal(SIGUSR1, note);
        puts("spinning");
        while (caught != SIGUSR1);
        puts("caught");
        for (;;) pause();
    }
    if (!strcmp(argv[1], "endless"))
        for (setrlimit(RLIMIT_CPU, &(struct rlimit){1, 5});;);
    if (!strcmp(argv[1], "orphan") && !fork()) {
        while (getppid() != 1) usleep(1000);
        puts("orphaned");
        return 0;
    }
    return 3;
}
