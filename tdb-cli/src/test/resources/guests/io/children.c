/* What a host program shares with the guest that starts it. */
#include "check.h"
#include <pty.h>
#include <sys/resource.h>
#include <sys/sendfile.h>

static int count_lines(void) {
    char line[32];
    int count = 0;
    while (fgets(line, sizeof line, stdin))
        if (count++ % 5000 == 0) system("true");
    return count;
}

static void input(void) {
    system("seq 10000 > lines");
    CHILD(freopen("lines", "r", stdin); SHOW(count_lines()));
    reap();
    int ends[2];
    pipe(ends);
    CHILD(for (int i = 0; i < 100; i++) dprintf(ends[1], "%0*d\n", 20, i));
    reap();
    CHILD(dup2(ends[0], 0); close(ends[1]); SHOW(system("head -c 42 > /dev/null")); SHOW(count_lines()));
    close(ends[0]), close(ends[1]);
    reap();
}

static void descriptors(void) {
    int ends[2], file = make("shared", "one two ");
    dup2(file, 200);
    READ(200, 4);
    SHOW(system("bash -c 'head -c 4 <&200; echo; printf three >&200'"));
    SHOW(lseek(file, 0, SEEK_CUR));
    put(file, " four");
    SHOW(system("cat shared; echo"));
    pipe(ends);
    dup2(ends[1], 7), close(ends[1]);
    SHOW(system("echo to seven >&7"));
    close(7);
    READ(ends[0], 99);
    READ(ends[0], 99);
    SHOW(fcntl(ends[0], F_SETPIPE_SZ, 1 << 17));
    open("/dev/null", O_RDONLY | O_CLOEXEC);
    SHOW(system("exec ls -m /proc/self/fd"));
    close_range(3, ~0U, 0);

    pipe2(ends, O_CLOEXEC);
    CHILD(dup2(ends[0], 0); execlp("sh", "sh", "-c", "exec 3<&0; cat <&3 > /dev/null &", NULL));
    reap();
    close(ends[0]), close(ends[1]);
}

static void state(void) {
    sigset_t set;
    CHILD(signal(SIGHUP, SIG_IGN); signal(SIGPIPE, SIG_DFL); sigemptyset(&set); sigaddset(&set, SIGUSR1);
          sigprocmask(SIG_SETMASK, &set, NULL); setrlimit(RLIMIT_NOFILE, &(struct rlimit){70, 80});
          execlp("grep", "another name", "-hE", "^(SigBlk|Max open)", "/proc/self/status", "/proc/self/limits", NULL));
    reap();
    CHILD(signal(SIGHUP, SIG_IGN); umask(027); execlp("sh", "its name", "-c", "kill -HUP $$; umask; echo $0", NULL));
    reap();
    SHOW(system("exit 137"));
    SHOW(WTERMSIG(system("kill -USR1 $$")) == SIGUSR1);
    int child = fork(), status;
    if (child == 0) execlp("sh", "sh", "-c", "kill -STOP $$; exit 4", NULL);
    waitpid(child, &status, WUNTRACED);
    SHOW(WIFSTOPPED(status));
    kill(child, SIGCONT);
    reap();
    int ends[2];
    pipe(ends);
    if ((child = fork()) == 0) setpgid(0, 0), dup2(ends[1], 1), execlp("sh", "sh", "-c", "(printf .; sleep 99); :", NULL);
    close(ends[1]);
    READ(ends[0], 1);
    kill(-child, SIGTERM);
    READ(ends[0], 1);
    reap();
    close(make("script", "#!/bin/sh\necho $0 $1\n"));
    chmod("script", 0700);
    CHILD(execl("./script", "unused", "word", NULL));
    reap();
}

static void from_memory(const char *program) {
    int source = open(program, O_RDONLY), copy = memfd_create("copy", MFD_CLOEXEC);
    while (sendfile(copy, source, NULL, 1 << 20) > 0) {}
    CHILD(fexecve(copy, (char *[]){"echo", "copy", NULL}, environ); SHOW(-1));
    reap();
}

static void on_a_terminal(void) {
    int master;
    char byte;
    if (forkpty(&master, NULL, NULL, &(struct winsize){33, 77}) == 0)
        execlp("sh", "sh", "-c", "stty size < /dev/tty; read line; echo got $line", NULL);
    while (read(master, &byte, 1) == 1 && putchar(byte) != '\n') {}
    put(master, "typed\n");
    while (read(master, &byte, 1) == 1) putchar(byte);
    reap();
}

void children(void) {
    input(), descriptors(), state(), from_memory("/proc/self/exe"), from_memory("/bin/echo"), on_a_terminal();
}
