#include "check.h"
#include <sys/auxv.h>
#include <sys/prctl.h>

char *program;

static void run(const char *name, void (*family)(void)) {
    printf("== %s\n", name);
    IN_CHILD(name, family());
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    program = argv[0];
    if (argc > 1) { /* Started by the process family. */
        sigset_t blocked;
        sigprocmask(SIG_BLOCK, NULL, &blocked);
        gid_t real, effective, saved;
        char name[16];
        getresgid(&real, &effective, &saved);
        prctl(PR_GET_NAME, name);
        printf("groups %d %d %d, told %ld %ld, a script %d\n", real, effective, saved, getauxval(AT_GID),
               getauxval(AT_EGID), !strcmp(name, "script"));
        printf("argc %d, argv[1] %s, X %s, ignored %d, handled %d, blocked %d\n", argc, argv[1], getenv("X") ?: "unset",
               signal(SIGUSR1, SIG_DFL) == SIG_IGN, signal(SIGUSR2, SIG_DFL) != SIG_DFL, sigismember(&blocked, SIGHUP));
        return 7;
    }
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    run("memory", memory_family);
    run("signals", signal_family);
    run("time", time_family);
    run("threads", thread_family);
    run("processes", process_family);
}
