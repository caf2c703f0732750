/* A small program with something to go back to at every line. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int total, factor = 2;
char input[16];
const char *label = "sum";

int square(int n) {
    int result = n * n; /* in square */
    return result;
}

int noisy(const char *text) {
    total = -1;
    return strlen(text);
}

int crash(void) { return *(volatile int *) 8; }

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    int log = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0600);
    write(log, "opened\n", 7);
    read(0, input, 5); /* reads */
    printf("got %s\n", input); /* echoes */
    for (int i = 1; i <= 5; i++)
        total += square(i); /* adds */
    total *= factor; /* scales */
    dprintf(log, "total %d\n", total);
    printf("%s %d\n", label, total);
    return 0; /* returns */
}
