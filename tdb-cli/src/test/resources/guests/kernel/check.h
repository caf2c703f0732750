/* Each family prints facts that hold on every Linux, so that the host's output is the oracle. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define SHOW(x) printf("%s = %ld\n", #x, (long) (x))
/* A call's errno, by name, since the numbers differ. */
#define FAILS(x) (errno = 0, (void) (x), printf("%s: %s\n", #x, errno ? strerrorname_np(errno) : "ok"))
#define RETURNS(x) printf("%s: %s\n", #x, error_name(x))

static inline const char *error_name(int error) { return error ? strerrorname_np(error) : "ok"; }

static inline void handle(int signal, void (*handler)(int, siginfo_t *, void *), int flags) {
    struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags};
    sigaction(signal, &action, NULL);
}

static inline void mask(int how, int signal) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, signal);
    pthread_sigmask(how, &set, NULL);
}

static inline void reap(const char *what, pid_t pid) {
    int status = 0;
    if (waitpid(pid, &status, 0) != pid) printf("%s: lost\n", what);
    else if (WIFEXITED(status)) printf("%s: exit %d\n", what, WEXITSTATUS(status));
    else printf("%s: SIG%s\n", what, sigabbrev_np(WTERMSIG(status)));
}

/* Runs a statement in a child, and prints how that ended. */
#define IN_CHILD(what, ...) do { pid_t pid_ = fork(); if (!pid_) { __VA_ARGS__; _exit(0); } reap(what, pid_); } while (0)

static inline struct timespec soon(clockid_t clock, long millis) {
    struct timespec time;
    clock_gettime(clock, &time);
    time.tv_nsec += millis * 1000000;
    time.tv_sec += time.tv_nsec / 1000000000;
    time.tv_nsec %= 1000000000;
    return time;
}

extern char *program;
void memory_family(void), signal_family(void), time_family(void), thread_family(void), process_family(void);
