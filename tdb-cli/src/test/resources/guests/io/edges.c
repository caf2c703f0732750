/* Does one thing at the edge of a session, as its first word says. */
#include "check.h"
#include <termios.h>

void stop_here(void) {}

static void crash_in_child(void) { *(volatile int *) 8 = 0; }

int main(int count, char **words) {
    struct termios settings;
    int status;
    switch (count > 1 ? *words[1] : 0) {
    case 't':
        tcgetattr(0, &settings);
        settings.c_lflag &= ~ECHO;
        tcsetattr(0, TCSANOW, &settings);
        stop_here();
        tcgetattr(0, &settings);
        return puts(settings.c_lflag & ECHO ? "program: echo" : "program: -echo") < 0;
    case 'r':
        tcgetattr(0, &settings);
        cfmakeraw(&settings);
        tcsetattr(0, TCSANOW, &settings);
        stop_here();
        tcgetattr(0, &settings);
        return printf("program: %s\r\n", settings.c_oflag & OPOST ? "opost" : "-opost") < 0;
    case 'h':
        system("stty -echo");
        stop_here();
        return system("echo program: $(stty -a | grep -o -- '-*echo ')");
    case 'f':
        CHILD(crash_in_child());
        wait(&status);
        return WIFSIGNALED(status) ? 7 : 8;
    default:
        return puts(malloc(1 << 10) ? "loaded" : "no heap") < 0;
    }
}
