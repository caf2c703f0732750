#include "check.h"

#include <grp.h>
#include <sys/prctl.h>

/* Gives up root's privileges, so that every refusal is met and nothing on the machine can be changed. */
static inline void become_ordinary(void) {
    if (geteuid() == 0 && (setgroups(0, NULL) || setgid(65534) || setuid(65534))) abort();
    prctl(PR_SET_DUMPABLE, 1);
    setvbuf(stdout, NULL, _IONBF, 0);
}

/* A child that waits to be killed. */
static inline pid_t sleeper(void) {
    pid_t pid = fork();
    while (!pid) pause();
    return pid;
}
