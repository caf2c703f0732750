/* Sessions and jobs on a pseudoterminal. */
#include "check.h"
#include <pty.h>
#include <termios.h>

static void stopped_by(int child) {
    int status;
    waitpid(child, &status, WUNTRACED);
    printf("stopped by %s\n", WIFSTOPPED(status) ? sigabbrev_np(WSTOPSIG(status)) : "nothing");
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
}

static void lead(const char *name, int told) {
    struct termios settings;
    sigset_t set;
    char byte;
    int number, child;
    setsid();
    SHOW(open("/dev/tty", O_RDWR));
    int slave = open(name, O_RDWR);
    SHOW(tcgetpgrp(slave) == getpid());
    SHOW(tcgetsid(slave) == getpid());
    put(open("/dev/tty", O_WRONLY), "by its other name");
    SHOW(ioctl(slave, TIOCEXCL));
    SHOW(ioctl(slave, TIOCNXCL));
    tcgetattr(slave, &settings);
    if ((child = fork()) == 0) setpgid(0, 0), _exit(read(slave, &byte, 1));
    stopped_by(child);
    if ((child = fork()) == 0) setpgid(0, 0), _exit(tcsetattr(slave, TCSANOW, &settings));
    stopped_by(child);
    CHILD(setpgid(0, 0); signal(SIGTTIN, SIG_IGN); READ(slave, 1));
    reap();
    sigemptyset(&set), sigaddset(&set, SIGWINCH), sigaddset(&set, SIGHUP);
    sigprocmask(SIG_BLOCK, &set, NULL);
    for (int i = 0; i < 2; i++) {
        put(told, ".");
        sigwait(&set, &number);
        puts(sigabbrev_np(number));
    }
}

void jobs(void) {
    int master = posix_openpt(O_RDWR | O_NOCTTY), ends[2];
    char byte, *name = ptsname(master);
    SHOW(open(name, O_RDWR | O_NOCTTY));
    unlockpt(master);
    pipe(ends);
    CHILD(close(master); lead(name, ends[1]));
    read(ends[0], &byte, 1);
    READ(master, 99);
    ioctl(master, TIOCSWINSZ, &(struct winsize){10, 20, 30, 40});
    read(ends[0], &byte, 1);
    struct winsize size;
    ioctl(master, TIOCGWINSZ, &size);
    SHOW(size.ws_ypixel);
    close(master);
    reap();
}
