/* Forks, vforks and execs itself. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

void in_child(void) {}
void in_new_image(void) {}

static int reap(pid_t child)
{
    int status;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

void in_parent(int forked, int vforked)
{
    printf("forked=%d vforked=%d\n", forked, vforked);
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        in_new_image();
        return atoi(argv[1]);
    }
    pid_t child = fork();
    if (child == 0) {
        in_child();
        execl(argv[0], argv[0], "7", NULL);
        _exit(99);
    }
    int forked = reap(child);
    child = vfork();
    if (child == 0) {
        execl(argv[0], argv[0], "8", NULL);
        _exit(99);
    }
    int vforked = reap(child);
    chdir("/");
    in_parent(forked, vforked);
    return 0;
}
