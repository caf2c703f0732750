/* inotify, SIGIO and packet pipes. */
#include "check.h"
#include <sys/inotify.h>

static void show_events(int watcher) {
    union { struct inotify_event first; char bytes[1024]; } buffer;
    await_input(watcher);
    unsigned cookie = 0;
    for (long size = read(watcher, &buffer, sizeof buffer), at = 0; at < size;) {
        struct inotify_event *event = (void *) (buffer.bytes + at);
        printf("watch %d, mask %#x, paired %d, '%s'\n", event->wd, event->mask, cookie && event->cookie == cookie,
               event->len ? event->name : "");
        cookie = event->cookie;
        at += sizeof *event + event->len;
    }
}

static void notifications(void) {
    int watcher = inotify_init1(IN_NONBLOCK | IN_CLOEXEC), waiting = 0;
    mkdir("watched", 0700);
    SHOW(inotify_add_watch(watcher, "watched", IN_CREATE | IN_MODIFY | IN_MOVE | IN_DELETE));
    SHOW(inotify_add_watch(watcher, "missing", IN_CREATE));
    SHOW(inotify_add_watch(watcher, "watched", 0));
    SHOW(inotify_add_watch(0, "watched", IN_CREATE));
    READ(watcher, 100);
    close(make("watched/a", "x"));
    rename("watched/a", "watched/b");
    ioctl(watcher, FIONREAD, &waiting);
    SHOW(waiting);
    READ(watcher, 4);
    show_events(watcher);
    CHILD(execlp("rm", "rm", "watched/b", NULL));
    show_events(watcher);
    reap();
    SHOW(inotify_rm_watch(watcher, 1));
    show_events(watcher);
    SHOW(inotify_rm_watch(watcher, 1));
}

static void await_signal(int number) {
    sigset_t set;
    siginfo_t info;
    sigemptyset(&set), sigaddset(&set, number);
    SHOW(sigtimedwait(&set, &info, &(struct timespec){20, 0}) == number);
    if (number != SIGIO) printf("code %d, descriptor %d, band %#lx\n", info.si_code, info.si_fd, (long) info.si_band);
}

static void asynchronous(void) {
    int ends[2];
    sigset_t set, before;
    sigemptyset(&set), sigaddset(&set, SIGIO), sigaddset(&set, SIGRTMIN);
    sigprocmask(SIG_BLOCK, &set, &before);
    pipe(ends);
    SHOW(fcntl(ends[0], F_SETOWN, getpid()));
    SHOW(fcntl(ends[0], F_SETFL, O_ASYNC));
    SHOW(fcntl(ends[0], F_GETFL) == O_ASYNC);
    put(ends[1], "a");
    await_signal(SIGIO);
    READ(ends[0], 9);
    SHOW(fcntl(ends[0], F_SETSIG, SIGRTMIN));
    SHOW(fcntl(ends[0], F_GETSIG) == SIGRTMIN);
    CHILD(dup2(ends[1], 1); execlp("printf", "printf", "b", NULL));
    await_signal(SIGRTMIN);
    reap();
    READ(ends[0], 9);
    struct f_owner_ex owner = {F_OWNER_TID, gettid()};
    SHOW(fcntl(ends[0], F_SETOWN_EX, &owner));
    fcntl(ends[0], F_GETOWN_EX, &owner);
    SHOW(owner.type);
    close(ends[0]);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static void packets(void) {
    int ends[2];
    SHOW(pipe2(ends, O_DIRECT));
    put(ends[1], "first"), put(ends[1], "second");
    READ(ends[0], 3);
    READ(ends[0], 99);
}

void watches(void) {
    notifications(), asynchronous(), packets();
}
