/* pipes full|open: a parent that waits for its child before it drains a pipe, or before it closes its end. */
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv) {
    static char text[1 << 20];
    int ends[2];
    if (pipe(ends) != 0 || dup2(ends[0], 10) < 0 || dup2(ends[1], 11) < 0) return 1;
    if (fork() == 0) {
        if (argv[1][0] == 'f') return write(11, text, sizeof text) < 0; // fills
        return read(10, text, 1); // drains
    }
    return wait(NULL) < 0;
}
