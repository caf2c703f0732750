/* Each check prints its own text and result, so that a guest's output can be compared with the host build's. */
#define _GNU_SOURCE
#define _FILE_OFFSET_BITS 64
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

static inline long long report(const char *text, long long value) {
    if (value == -1)
        printf("%s fails with %s\n", text, strerrorname_np(errno));
    else
        printf("%s = %lld\n", text, value);
    return value;
}

#define SHOW(expression) report(#expression, (long long) (expression))

/* Reads once, and shows what came. */
#define READ(descriptor, size) do { \
        char text[256] = ""; \
        if (report("read " #descriptor, read(descriptor, text, size)) > 0) printf("  '%s'\n", text); \
    } while (0)

/* Starts a child that runs the statements and exits. */
#define CHILD(...) do { if (fork() == 0) { __VA_ARGS__; _exit(0); } } while (0)

static inline void put(int descriptor, const char *text) {
    if (write(descriptor, text, strlen(text)) < 0) report("put", -1);
}

static inline int make(const char *name, const char *text) {
    int file = open(name, O_RDWR | O_CREAT | O_TRUNC, 0644);
    put(file, text);
    lseek(file, 0, SEEK_SET);
    return file;
}

static inline void reap(void) {
    int status = 0;
    wait(&status);
    printf("child: exit %d, signal %s\n", WEXITSTATUS(status), WIFSIGNALED(status) ? sigabbrev_np(WTERMSIG(status)) : "-");
}

static inline int events(int descriptor, int timeout) {
    struct pollfd entry = {descriptor, POLLIN | POLLOUT | POLLRDHUP, 0};
    poll(&entry, 1, timeout);
    return (entry.revents & 0x3f) | (entry.revents & POLLRDHUP ? 0x100 : 0);
}

static inline int await_input(int descriptor) {
    struct pollfd entry = {descriptor, POLLIN, 0};
    return poll(&entry, 1, 20000);
}

static inline void ignore(int signal) { (void) signal; }

void files(void), names(void), pipes(void), waits(void), sockets(void), terminals(void), self(void), programs(void);
