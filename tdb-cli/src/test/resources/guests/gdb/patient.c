/* Spins until a debugger releases it, then waits for a line of input. Given an argument, it crashes instead. */
#include <stdio.h>
#include <unistd.h>

volatile int released;
volatile unsigned long spins;

int seven(void)
{
    return 7;
}

void spin(void)
{
    for (int i = 0; i < 100000; i++)
        spins++;
    write(1, "spinning\n", 9);
    while (!released)
        spins++;
}

void got(const char *line)
{
    printf("got %s", line);
}

void crash(int *nowhere)
{
    *nowhere = 1; /* CRASH */
}

int main(int argc, char **argv)
{
    if (argc > 1)
        crash((int *) 16);
    spin();
    char line[64] = "";
    write(1, "reading\n", 8);
    if (read(0, line, sizeof line - 1) < 0)
        perror("read");
    got(line);
    return 5;
}
