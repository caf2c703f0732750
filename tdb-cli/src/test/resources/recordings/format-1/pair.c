/* Two processes race for a counter; the parent then opens and removes a file. It has the real dynamic loader and
   library.c, and of the C library only the stubs of its calls. */
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

void say(const char *label, unsigned long number);

int limit = 3000;
volatile int *counter;

int twice(int number) { return 2 * number; }

void race(void) {
    for (int i = 0; i < limit; i++) *counter = *counter + 1;
}

void report(int total) { say("total ", total); }

void _start(void) {
    long parent = syscall(SYS_gettid);
    counter = mmap(0, 8192, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
    race();
    if (syscall(SYS_gettid) != parent) syscall(SYS_exit, 0);
    syscall(SYS_wait4, -1, 0, 0, 0);
    report(*counter);
    say("denied ", syscall(SYS_openat, AT_FDCWD, "secret", O_RDONLY) < 0);
    syscall(SYS_unlinkat, AT_FDCWD, "secret", 0);
    say("limit ", limit);
    syscall(SYS_exit_group, 7);
}
