#include "check.h"
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/select.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>

static int watch(int set, int operation, int descriptor, unsigned wanted) {
    return epoll_ctl(set, operation, descriptor, &(struct epoll_event){wanted, {.u64 = 0x100000000 + descriptor}});
}

static void collect(int set, int timeout) {
    struct epoll_event got[4];
    int count = epoll_wait(set, got, 4, timeout);
    printf("epoll %d", count);
    for (int i = 0; i < count; i++) printf(" %x:%llx", got[i].events, (unsigned long long) got[i].data.u64);
    puts("");
}

static void polls(void) {
    int ends[2];
    pipe(ends);
    int high = dup2(ends[0], 70);
    struct pollfd entries[] = {{ends[0], POLLIN}, {ends[1], POLLOUT}, {-1, POLLIN}, {99, POLLIN}};
    SHOW(poll(entries, 4, 0));
    printf("%x %x %x %x\n", entries[0].revents, entries[1].revents, entries[2].revents, entries[3].revents);
    SHOW(poll(entries, 1, 10));
    fd_set in;
    struct timeval left = {0, 10000};
    FD_ZERO(&in);
    FD_SET(high, &in);
    SHOW(select(high + 1, &in, NULL, NULL, &left));
    SHOW(FD_ISSET(high, &in) + left.tv_usec);
    CHILD(usleep(10000); put(ends[1], "x"));
    FD_SET(high, &in);
    SHOW(select(high + 1, &in, NULL, NULL, NULL));
    SHOW(FD_ISSET(high, &in));
    reap();
    FD_SET(60, &in);
    SHOW(select(high + 1, &in, NULL, NULL, NULL));

    sigset_t one, none;
    sigemptyset(&none);
    sigemptyset(&one);
    sigaddset(&one, SIGUSR1);
    signal(SIGUSR1, ignore);
    sigprocmask(SIG_BLOCK, &one, NULL);
    raise(SIGUSR1);
    SHOW(ppoll(NULL, 0, NULL, &none));
    raise(SIGUSR1);
    SHOW(pselect(0, NULL, NULL, NULL, NULL, &none));
    int signals = signalfd(-1, &one, SFD_NONBLOCK);
    struct signalfd_siginfo info;
    SHOW(read(signals, &info, sizeof info));
    CHILD(sigqueue(getppid(), SIGUSR1, (union sigval){.sival_int = 42}));
    SHOW(await_input(signals));
    SHOW(read(signals, &info, sizeof info));
    SHOW(info.ssi_signo == SIGUSR1 ? info.ssi_int : 0);
    reap();
}

void waits(void) {
    polls();
    int set = epoll_create1(EPOLL_CLOEXEC), ends[2];
    pipe(ends);
    SHOW(watch(set, EPOLL_CTL_ADD, ends[0], EPOLLIN));
    SHOW(watch(set, EPOLL_CTL_ADD, ends[0], EPOLLIN));
    SHOW(watch(set, EPOLL_CTL_MOD, ends[1], EPOLLIN));
    SHOW(watch(set, EPOLL_CTL_ADD, make("plain", ""), EPOLLIN));
    collect(set, 5);
    put(ends[1], "ab");
    collect(set, -1);
    collect(set, 0);
    SHOW(events(set, 0));
    watch(set, EPOLL_CTL_MOD, ends[0], EPOLLIN | EPOLLET);
    collect(set, 0);
    READ(ends[0], 1);
    collect(set, 0);
    put(ends[1], "c");
    collect(set, 0);
    watch(set, EPOLL_CTL_MOD, ends[0], EPOLLIN | EPOLLONESHOT);
    collect(set, 0);
    collect(set, 0);
    watch(set, EPOLL_CTL_MOD, ends[0], EPOLLIN);
    close(ends[0]);
    collect(set, 0);

    eventfd_t count;
    int counter = eventfd(2, EFD_NONBLOCK), semaphore = eventfd(2, EFD_SEMAPHORE);
    eventfd_write(counter, 0x100000000);
    SHOW((eventfd_read(counter, &count), count));
    SHOW(eventfd_read(counter, &count));
    SHOW((eventfd_read(semaphore, &count), count));
    SHOW(read(semaphore, &count, 4));

    SHOW(write(counter, (eventfd_t[]){1, 1}, 16) < 16);
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    struct itimerspec setting = {{0, 0}, {0, 10000000}};
    SHOW(timerfd_settime(timer, 0, &setting, NULL));
    watch(set, EPOLL_CTL_ADD, timer, EPOLLIN);
    collect(set, -1);
    SHOW((read(timer, &count, 8), count));
    setting.it_interval.tv_sec = 500;
    timerfd_settime(timer, 0, &setting, NULL);
    SHOW((read(timer, &count, 8), count));
    SHOW((timerfd_gettime(timer, &setting), setting.it_interval.tv_sec + (setting.it_value.tv_sec > 400)));
}
