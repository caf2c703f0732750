/* Leaves things for tdb to clear up: endless output, a host process, or a terminal with its echo off. */
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (strcmp(argv[1], "flood") == 0) {
        while (putchar('y') != EOF)
            ;
        perror("flood");
        return 1;
    }
    if (strcmp(argv[1], "child") == 0) {
        fgetc(popen("echo; exec sleep 1000", "r"));
    } else {
        struct termios modes;
        tcgetattr(0, &modes);
        modes.c_lflag &= ~(ECHO | ICANON);
        tcsetattr(0, TCSANOW, &modes);
    }
    write(1, "ready\n", 6);
    pause();
}
