/* Goes through the parts of libc that its first word names. A second word has it run them hot first. */
#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ucontext.h>

static volatile int caught;
static jmp_buf way_out;

static int order(const void *a, const void *b) { return *(const int *) a - *(const int *) b; }

static void on_signal(int number) { caught += number; }

__attribute__((noinline)) static void thrower(int value) { throw value; }

__attribute__((noinline)) static void jumper(void) { longjmp(way_out, 1); }

__attribute__((noinline)) static void tour(const char *parts) {
    int numbers[] = {3, 1, 2};
    char text[32];
    for (; *parts; parts++) {
        if (*parts == 'p') {
            printf("%d\n", caught);
        } else if (*parts == 'f') {
            snprintf(text, sizeof text, "%d", caught);
        } else if (*parts == 'q') {
            qsort(numbers, 3, sizeof *numbers, order);
        } else if (*parts == 'm') {
            void *volatile block = malloc(40);
            free(block);
        } else if (*parts == 's') {
            raise(SIGUSR1);
        } else if (*parts == 'j') {
            if (!setjmp(way_out)) jumper();
        } else if (*parts == 't') {
            try {
                thrower(7);
            } catch (int value) {
                caught += value;
            }
        }
    }
}

int main(int count, char **words) {
    volatile long mark = 0x5eed;
    signal(SIGUSR1, on_signal);
    for (int lap = 0; count > 2 && lap < 20000; lap++) tour(words[2]);
    tour(words[1]); /* from here */
    return mark != 0x5eed; /* to here */
}
