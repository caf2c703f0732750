/* Meets the processes around tdb, as its first word says. */
#include "check.h"

static void catch_all(int expected) {
    sigset_t all;
    siginfo_t info;
    sigfillset(&all);
    signal(SIGTSTP, ignore);
    sigprocmask(SIG_BLOCK, &all, NULL);
    printf("ready\n");
    while (expected-- > 0 && sigwaitinfo(&all, &info) > 0) {
        const char *name = info.si_signo >= SIGRTMIN ? "RT" : sigabbrev_np(info.si_signo);
        printf("%s, sender known %d, value %d\n", name, info.si_pid > 0, info.si_code == SI_QUEUE ? info.si_int : 0);
    }
}

static void tell_state(void) {
    sigset_t blocked;
    sigprocmask(SIG_BLOCK, NULL, &blocked);
    printf("PIPE ignored %d, USR1 blocked %d, files %ld\n", signal(SIGPIPE, SIG_DFL) == SIG_IGN,
           sigismember(&blocked, SIGUSR1), sysconf(_SC_OPEN_MAX));
}

static void use_descriptors(void) {
    READ(40, 2);
    READ(openat(41, "text", O_RDONLY), 9);
    close(42);
    dup2(2, 1);
    READ(0, 9);
}

static int many_temporary_files(void) {
    for (int i = 0; i < 700; i++) {
        FILE *file = tmpfile();
        if (!file || fputs("scratch", file) < 0 || fclose(file)) return SHOW(-1);
    }
    return 0;
}

int changed;

static void write_two_files(void) {
    int shared = open("shared", O_WRONLY | O_APPEND | O_CREAT, 0644), own = open("own", O_WRONLY | O_APPEND);
    if (!changed) put(shared, "guest\n"), put(own, "guest\n"); /* writing */
    close(shared), close(own);
    changed++; /* written */
}

int main(int count, char **words) {
    setvbuf(stdout, NULL, _IONBF, 0);
    switch (*words[1]) {
    case 'c': catch_all(atoi(words[2])); return 0;
    case 's': tell_state(); return 0;
    case 'd': use_descriptors(); return 0;
    case 't': return many_temporary_files();
    case 'w': write_two_files(); return 0;
    case 'b': return system("(read line < go; echo late) & echo early");
    case 'k': raise(SIGUSR1);
    default: return 138;
    }
}
