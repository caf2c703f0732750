/* Usage: PROGRAM HOST-BUILD, or PROGRAM as ROLE... for a part that neighbours.c starts. */
#include "net.h"

#define PART(call) do { puts("== " #call); CHILD(alarm(100); call); reap(); } while (0)

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    signal(SIGPIPE, SIG_IGN);
    if (argc > 2) return neighbour(argv + 2);
    PART(arguments());
    PART(options());
    PART(messages());
    PART(interfaces());
    PART(neighbours(argv[1]));
}
