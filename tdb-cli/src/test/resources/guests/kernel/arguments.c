/* Gives the calls on processes, signals, clocks, futexes, events and IPC one wrong argument at a time. */
#include "user.h"

#include <limits.h>
#include <linux/capability.h>
#include <linux/futex.h>
#include <mqueue.h>
#include <poll.h>
#include <sched.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/msg.h>
#include <sys/random.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <sys/timex.h>
#include <sys/uio.h>

#define RAW(name, ...) \
    (errno = 0, syscall(SYS_##name, __VA_ARGS__), printf("%s(%s): %s\n", #name, #__VA_ARGS__, error_name(errno)))
#define BAD ((void *) 16)
#define NOBODY 0x3ffffff0
#ifdef SYS_sched_get_affinity
#undef SYS_sched_getaffinity
#define SYS_sched_getaffinity SYS_sched_get_affinity
#endif

union argument {int value; void *buffer;};

static long room[64];
static struct timespec instant, too_fine = {0, 1000000000}, negative = {-1, 0};

static void processes(void) {
    char *none[] = {"none", NULL};
    int status;
    FAILS(clone((int (*)(void *)) _exit, room + 64, CLONE_SIGHAND, NULL));
    FAILS(clone((int (*)(void *)) _exit, room + 64, CLONE_FS | CLONE_NEWNS, NULL));
    FAILS(clone((int (*)(void *)) _exit, room + 64, CLONE_PIDFD | CLONE_PARENT_SETTID, NULL, &status));
    FAILS(clone((int (*)(void *)) _exit, room + 64, CLONE_PIDFD, NULL, BAD));
    FAILS(unshare(1));
    FAILS(unshare(0));
    FAILS(unshare(CLONE_FILES | CLONE_FS));
    RAW(execveat, AT_FDCWD, "/proc/self/exe", none, NULL, 1);
    RAW(execveat, AT_FDCWD, "/proc/self/exe", none, NULL, AT_SYMLINK_NOFOLLOW);
    RAW(execveat, AT_FDCWD, "", none, NULL, 0);
    RAW(execveat, 99, "x", none, NULL, 0);
    RAW(execve, BAD, none, NULL);
    RAW(execve, "/proc/self/exe", BAD, NULL);
    FAILS(waitpid(INT_MIN, &status, 0));
    FAILS(waitpid(-1, &status, WNOWAIT));
    FAILS(waitpid(-1, &status, 0));
    FAILS(waitid(P_ALL, 0, (siginfo_t *) room, WNOHANG));
    FAILS(waitid(9, 0, (siginfo_t *) room, WEXITED));
    FAILS(waitid(P_PIDFD, 1, (siginfo_t *) room, WEXITED));
    FAILS(waitid(P_PIDFD, -1, (siginfo_t *) room, WEXITED));
    FAILS(setpgid(0, -1));
    FAILS(setpgid(-1, 0));
    FAILS(setpgid(NOBODY, 0));
    FAILS(setpgid(0, NOBODY));
    FAILS(getpgid(-1));
    FAILS(getsid(NOBODY));
    FAILS(getpgid(getppid()));
    FAILS(getsid(getppid()));
    RAW(pidfd_open, 0, 0);
    RAW(pidfd_open, getpid(), 1);
    RAW(pidfd_open, NOBODY, 0);
    RAW(pidfd_send_signal, 1, 0, NULL, 0);
    RAW(pidfd_getfd, 1, 0, 0);
    struct iovec good = {room, 8}, bad = {BAD, 8}, huge = {room, -1};
    FAILS(process_vm_readv(getpid(), &good, 1, &good, 1, 1));
    FAILS(process_vm_readv(getpid(), &good, 1025, &good, 1, 0));
    FAILS(process_vm_readv(getpid(), &huge, 1, &good, 1, 0));
    FAILS(process_vm_readv(getpid(), &good, 1, &bad, 1, 0));
    FAILS(process_vm_writev(getpid(), &bad, 1, &good, 1, 0));
    FAILS(process_vm_readv(NOBODY, &good, 1, &good, 1, 0));
    FAILS(process_vm_readv(NOBODY, &good, 0, &good, 1, 0));
}

static void settings(void) {
    struct rlimit inverted = {2, 1}, none = {0, 0}, all = {RLIM_INFINITY, RLIM_INFINITY};
    FAILS(setrlimit(RLIMIT_CORE, &inverted));
    FAILS(getrlimit(99, &none));
    FAILS(setrlimit(RLIMIT_NOFILE, &all));
    RAW(getrlimit, RLIMIT_CORE, BAD);
    RAW(prlimit64, NOBODY, RLIMIT_CORE, NULL, room);
    RAW(getrusage, 7, room);
    RAW(getrusage, RUSAGE_SELF, BAD);
    RAW(uname, BAD);
    RAW(sysinfo, BAD);
    setrlimit(RLIMIT_NICE, &none);
    setrlimit(RLIMIT_RTPRIO, &none);
    FAILS(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) {100}));
    FAILS(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) {0}));
    FAILS(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) {1}));
    FAILS(sched_setscheduler(0, SCHED_OTHER, &(struct sched_param) {1}));
    FAILS(sched_setscheduler(0, 77, &(struct sched_param) {0}));
    FAILS(sched_setscheduler(-1, SCHED_OTHER, &(struct sched_param) {0}));
    FAILS(sched_setscheduler(0, SCHED_OTHER, BAD));
    FAILS(sched_setparam(0, NULL));
    FAILS(sched_getparam(NOBODY, (void *) room));
    FAILS(sched_get_priority_max(77));
    SHOW(sched_get_priority_max(SCHED_DEADLINE));
    FAILS(sched_rr_get_interval(-1, (void *) room));
    RAW(sched_getaffinity, 0, 3, room);
    RAW(sched_getaffinity, 0, 512, BAD);
    FAILS(sched_setaffinity(0, sizeof(cpu_set_t), &(cpu_set_t) {0}));
    RAW(sched_getattr, 0, room, 47, 0);
    RAW(sched_getattr, 0, room, 48, 1000);
    RAW(sched_setattr, 0, (int[12]) {47}, 0);
    RAW(sched_setattr, 0, NULL, 0);
    RAW(getcpu, BAD, NULL, NULL);
    FAILS(getpriority(3, 0));
    FAILS(getpriority(PRIO_PGRP, NOBODY));
    FAILS(getpriority(PRIO_USER, NOBODY));
    FAILS(setpriority(PRIO_PROCESS, 0, -20));
    RAW(ioprio_get, 0, 0);
    RAW(ioprio_get, 1, NOBODY);
    RAW(ioprio_set, 1, 0, 1 << 13);
    RAW(ioprio_set, 1, 0, 4 << 13);
    RAW(membarrier, 3, 0);
    RAW(membarrier, 8, 0);
    RAW(membarrier, 16, 0);
    RAW(membarrier, 8, 0);
    RAW(getrandom, room, 8, GRND_RANDOM | GRND_INSECURE);
    RAW(getrandom, room, 8, 64);
    RAW(getrandom, BAD, 8, 0);
    FAILS(prctl(9999, 0L, 0L, 0L, 0L));
    FAILS(prctl(PR_SET_NO_NEW_PRIVS, 1L, 1L, 0L, 0L));
    FAILS(prctl(PR_GET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L));
    FAILS(prctl(PR_SET_PDEATHSIG, 99L));
    FAILS(prctl(PR_SET_DUMPABLE, 2L));
    FAILS(prctl(PR_SET_KEEPCAPS, 2L));
    FAILS(prctl(PR_CAPBSET_READ, 99L));
    FAILS(prctl(PR_SET_NAME, BAD));
    FAILS(setuid(0));
    FAILS(setuid(-1));
    FAILS(setresgid(-1, 0, -1));
    FAILS(setgroups(0, NULL));
    RAW(getgroups, -1, room);
    struct __user_cap_header_struct header = {0};
    RAW(capget, &header, room);
    SHOW(header.version);
    RAW(capget, &header, BAD);
    RAW(capset, &header, (int[6]) {1, 1});
    RAW(capset, &header, (int[6]) {0});
    header.pid = -1;
    RAW(capget, &header, room);
    RAW(capset, &header, (int[6]) {0});
}

static void signals(void) {
    sigset_t set;
    sigemptyset(&set);
    pid_t child = sleeper();
    FAILS(kill(getpid(), 65));
    FAILS(kill(getpid(), -1));
    FAILS(kill(NOBODY, 0));
    FAILS(kill(-NOBODY, 0));
    FAILS(kill(INT_MIN, 0));
    RAW(tkill, 0, 0);
    RAW(tgkill, -1, getpid(), 0);
    RAW(tgkill, getpid(), child, 0);
    RAW(rt_sigqueueinfo, child, SIGURG, &(siginfo_t) {.si_code = SI_USER});
    RAW(rt_sigqueueinfo, child, SIGURG, &(siginfo_t) {.si_code = SI_TKILL});
    RAW(rt_sigqueueinfo, child, SIGURG, &(siginfo_t) {.si_code = SI_QUEUE});
    RAW(rt_sigqueueinfo, getpid(), SIGURG, &(siginfo_t) {.si_code = SI_USER});
    RAW(rt_sigqueueinfo, child, 0, BAD);
    RAW(rt_tgsigqueueinfo, child, child, SIGURG, &(siginfo_t) {.si_code = SI_KERNEL});
    int pidfd = syscall(SYS_pidfd_open, child, 0);
    RAW(pidfd_send_signal, pidfd, SIGURG, NULL, 1000);
    RAW(pidfd_send_signal, pidfd, SIGURG, &(siginfo_t) {.si_code = SI_QUEUE}, 0);
    RAW(pidfd_getfd, pidfd, 0, 1);
    kill(child, SIGKILL);
    reap("sleeper", child);
    RAW(pidfd_send_signal, pidfd, 0, NULL, 0);
    FAILS(sigaction(SIGKILL, &(struct sigaction) {0}, NULL));
    FAILS(sigprocmask(77, &set, NULL));
    RAW(rt_sigprocmask, SIG_BLOCK, &set, NULL, 4);
    RAW(rt_sigprocmask, SIG_BLOCK, BAD, NULL, 8);
    RAW(rt_sigpending, room, 9);
    RAW(rt_sigpending, BAD, 8);
    RAW(rt_sigpending, BAD, 0);
    RAW(rt_sigsuspend, &set, 7);
    RAW(rt_sigsuspend, BAD, 8);
    FAILS(sigtimedwait(&set, NULL, &too_fine));
    FAILS(sigtimedwait(&set, NULL, &instant));
    FAILS(sigaltstack(&(stack_t) {.ss_sp = room, .ss_size = 100}, NULL));
    FAILS(sigaltstack(&(stack_t) {.ss_sp = room, .ss_size = 1 << 16, .ss_flags = 4}, NULL));
    RAW(sigaltstack, NULL, BAD);
}

static void clocks(void) {
    struct timespec now = soon(CLOCK_REALTIME, 0);
    int timer;
    RAW(clock_gettime, 10, room);
    RAW(clock_gettime, 99, room);
    RAW(clock_gettime, -1, room);
    RAW(clock_gettime, CLOCK_REALTIME, BAD);
    RAW(clock_getres, 99, NULL);
    RAW(clock_settime, CLOCK_MONOTONIC, &now);
    RAW(clock_settime, CLOCK_REALTIME, &too_fine);
    RAW(clock_settime, CLOCK_REALTIME, BAD);
    RAW(clock_settime, CLOCK_REALTIME, &now);
    RAW(settimeofday, &(struct timeval) {0, -1}, NULL);
    RAW(gettimeofday, BAD, NULL);
    FAILS(adjtimex(&(struct timex) {0}));
    FAILS(adjtimex(&(struct timex) {.modes = ADJ_ESTERROR}));
    FAILS(clock_adjtime(CLOCK_MONOTONIC, &(struct timex) {0}));
    FAILS(nanosleep(&too_fine, NULL));
    FAILS(nanosleep(&negative, NULL));
    RAW(nanosleep, BAD, NULL);
    RAW(clock_nanosleep, CLOCK_THREAD_CPUTIME_ID, 0, &instant, NULL);
    RAW(clock_nanosleep, CLOCK_MONOTONIC_RAW, 0, &instant, NULL);
    RAW(clock_nanosleep, CLOCK_REALTIME_COARSE, 0, &instant, NULL);
    RAW(clock_nanosleep, -2, 0, &instant, NULL);
    RAW(clock_nanosleep, 99, 0, &instant, NULL);
    FAILS(setitimer(3, &(struct itimerval) {0}, NULL));
    FAILS(setitimer(ITIMER_REAL, &(struct itimerval) {{0, 1000000}}, NULL));
    RAW(getitimer, ITIMER_REAL, BAD);
    RAW(timer_create, 99, NULL, &timer);
    RAW(timer_create, CLOCK_MONOTONIC_COARSE, NULL, &timer);
    RAW(timer_create, CLOCK_MONOTONIC, NULL, BAD);
    RAW(timer_create, CLOCK_MONOTONIC, &(struct sigevent) {.sigev_notify = 9, .sigev_signo = 1}, &timer);
    RAW(timer_create, CLOCK_MONOTONIC, &(struct sigevent) {.sigev_notify = SIGEV_SIGNAL}, &timer);
    RAW(timer_create, CLOCK_MONOTONIC, &(struct sigevent) {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = 1}, &timer);
    RAW(timer_create, CLOCK_MONOTONIC, &(struct sigevent) {.sigev_notify = SIGEV_THREAD, .sigev_signo = 1}, &timer);
    RAW(timer_settime, timer, 0, NULL, NULL);
    RAW(timer_settime, timer, 0, &(struct itimerspec) {instant, too_fine}, NULL);
    RAW(timer_gettime, timer, BAD);
    RAW(timer_delete, timer);
    RAW(timer_delete, timer);
    RAW(timer_getoverrun, -1);
}

static void futexes(void) {
    static int word, other;
    RAW(futex, &word, 99, 0, NULL, NULL, 0);
    RAW(futex, &word, FUTEX_WAKE | FUTEX_CLOCK_REALTIME, 1, NULL, NULL, 0);
    RAW(futex, (char *) &word + 1, FUTEX_WAKE, 1, NULL, NULL, 0);
    RAW(futex, BAD, FUTEX_WAKE, 1, NULL, NULL, 0);
    RAW(futex, BAD, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
    RAW(futex, BAD, FUTEX_WAIT_PRIVATE, 1, NULL, NULL, 0);
    RAW(futex, &word, FUTEX_WAIT, 1, NULL, NULL, 0);
    RAW(futex, &word, FUTEX_WAIT, 0, &too_fine, NULL, 0);
    RAW(futex, &word, FUTEX_WAIT, 0, &instant, NULL, 0);
    RAW(futex, &word, FUTEX_WAIT_BITSET, 0, NULL, NULL, 0);
    RAW(futex, &word, FUTEX_CMP_REQUEUE, -1, NULL, &other, 0);
    RAW(futex, &word, FUTEX_CMP_REQUEUE, 1, NULL, &other, 1);
    RAW(futex, &word, FUTEX_CMP_REQUEUE_PI, 2, NULL, &other, 0);
    RAW(futex, &word, FUTEX_CMP_REQUEUE_PI, 1, NULL, &word, 0);
    RAW(futex, &word, FUTEX_WAIT_REQUEUE_PI, 0, &instant, &word, 0);
    RAW(futex, &word, FUTEX_WAIT_REQUEUE_PI, 0, &instant, &other, 0);
    RAW(futex, &word, FUTEX_WAKE_OP, 1, NULL, &other, 7 << 28);
    RAW(futex, &word, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0);
    RAW(set_robust_list, room, 1);
    RAW(get_robust_list, NOBODY, room, room);
    RAW(get_robust_list, 0, BAD, room);
}

static void events(void) {
    int set = epoll_create1(0), counter = eventfd(1, EFD_NONBLOCK), null = open("/dev/null", O_RDONLY);
    struct epoll_event in = {EPOLLIN}, exclusive = {EPOLLIN | EPOLLEXCLUSIVE}, got;
    sigset_t signals;
    sigemptyset(&signals);
    FAILS(poll(BAD, 1, 0));
    FAILS(poll((void *) room, INT_MAX, 0));
    FAILS(ppoll(NULL, 0, &too_fine, NULL));
    RAW(ppoll, NULL, 0, &(struct timespec) {0}, &signals, 4);
    FAILS(select(-1, NULL, NULL, NULL, &(struct timeval) {0}));
    FAILS(select(1, BAD, NULL, NULL, &(struct timeval) {0}));
    FAILS(select(0, NULL, NULL, NULL, &(struct timeval) {-1}));
    fd_set closed = {0};
    FD_SET(50, &closed);
    FAILS(select(51, &closed, NULL, NULL, &(struct timeval) {0}));
    FAILS(epoll_create(0));
    FAILS(epoll_create1(1));
    FAILS(epoll_ctl(set, 9, counter, &in));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, set, &in));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, 99, &in));
    FAILS(epoll_ctl(counter, EPOLL_CTL_ADD, 99, &in));
    FAILS(epoll_ctl(counter, EPOLL_CTL_ADD, set, &in));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, null, &in));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, counter, BAD));
    FAILS(epoll_ctl(set, EPOLL_CTL_MOD, counter, &in));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, counter, &(struct epoll_event) {EPOLLONESHOT | EPOLLEXCLUSIVE}));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, counter, &exclusive));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, counter, &in));
    FAILS(epoll_ctl(set, EPOLL_CTL_MOD, counter, &in));
    FAILS(epoll_ctl(set, EPOLL_CTL_DEL, counter, NULL));
    FAILS(epoll_ctl(set, EPOLL_CTL_ADD, counter, &(struct epoll_event) {EPOLLIN | EPOLLONESHOT}));
    FAILS(epoll_wait(set, &got, 0, 0));
    FAILS(epoll_wait(set, &got, INT_MAX, 0));
    FAILS(epoll_wait(counter, &got, 1, 0));
    FAILS(epoll_wait(set, BAD, 1, 0));
    SHOW(epoll_wait(set, &got, 1, 0));
    FAILS(epoll_pwait2(set, &got, 1, &too_fine, NULL));
    FAILS(eventfd(0, 2));
    FAILS(read(counter, room, 7));
    FAILS(write(counter, room, 7));
    FAILS(eventfd_write(counter, -1));
    FAILS(eventfd_write(counter, -2));
    FAILS(signalfd(-1, &signals, 1));
    FAILS(signalfd(counter, &signals, 0));
    FAILS(signalfd(-2, &signals, 0));
    FAILS(read(signalfd(-1, &signals, SFD_NONBLOCK), room, 127));
    FAILS(timerfd_create(CLOCK_PROCESS_CPUTIME_ID, 0));
    FAILS(timerfd_create(CLOCK_REALTIME_ALARM, 0));
    FAILS(timerfd_create(CLOCK_MONOTONIC, 1));
    int timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK);
    FAILS(timerfd_settime(timer, 4, &(struct itimerspec) {0}, NULL));
    FAILS(timerfd_settime(timer, 0, &(struct itimerspec) {too_fine}, NULL));
    FAILS(timerfd_settime(counter, 0, &(struct itimerspec) {0}, NULL));
    FAILS(timerfd_gettime(99, (void *) room));
    FAILS(read(timer, room, 8));
    FAILS(write(timer, room, 8));
}

static void system_v(void) {
    struct {long type; char text[8];} message = {1}, untyped = {0};
    struct msqid_ds queue_status;
    struct shmid_ds segment_status;
    int queue = msgget(IPC_PRIVATE, 0600), closed = msgget(IPC_PRIVATE, 0);
    FAILS(msgsnd(queue, &untyped, 1, 0));
    FAILS(msgsnd(queue, &message, -1, 0));
    FAILS(msgsnd(queue, BAD, 1, 0));
    FAILS(msgsnd(-1, &message, 1, 0));
    FAILS(msgsnd(closed, &message, 1, 0));
    FAILS(msgrcv(closed, &message, 1, 0, IPC_NOWAIT));
    FAILS(msgrcv(queue, &message, 1, 0, IPC_NOWAIT));
    FAILS(msgrcv(queue, &message, 1, 0, MSG_COPY));
    FAILS(msgctl(closed, IPC_STAT, &queue_status));
    FAILS(msgctl(queue, IPC_STAT, &queue_status));
    queue_status.msg_qbytes *= 2;
    FAILS(msgctl(queue, IPC_SET, &queue_status));
    FAILS(msgctl(queue, 99, &queue_status));
    FAILS(msgctl(0, IPC_INFO, (void *) room));
    FAILS(msgctl(0, MSG_INFO, BAD));
    FAILS(msgctl(queue, IPC_RMID, NULL));
    FAILS(msgctl(closed, IPC_RMID, NULL));

    FAILS(semget(IPC_PRIVATE, 0, 0600));
    FAILS(semget(IPC_PRIVATE, -1, 0600));
    int set = semget(IPC_PRIVATE, 1, 0400);
    FAILS(semop(set, &(struct sembuf) {0, 1, 0}, 1));
    FAILS(semop(set, &(struct sembuf) {0, 0, 0}, 1));
    FAILS(semop(set, &(struct sembuf) {1, 0, 0}, 1));
    FAILS(semop(set, &(struct sembuf) {0}, 0));
    FAILS(semop(set, BAD, 1));
    FAILS(semtimedop(set, &(struct sembuf) {0}, 1, &too_fine));
    FAILS(semctl(set, 0, SETVAL, (union argument) {0}));
    FAILS(semctl(set, 1, GETVAL));
    FAILS(semctl(set, 0, SEM_INFO, (union argument) {.buffer = room}));
    FAILS(semctl(set, 0, IPC_RMID));
    FAILS(semctl(set, 0, IPC_RMID));

    FAILS(shmget(IPC_PRIVATE, 0, 0600));
    int segment = shmget(IPC_PRIVATE, 100, 0400);
    FAILS(shmat(segment, NULL, 0));
    FAILS(shmat(segment, (void *) 0x10000001, SHM_RDONLY));
    FAILS(shmat(segment, NULL, SHM_RDONLY | SHM_REMAP));
    FAILS(shmdt(room));
    FAILS(shmdt(shmat(segment, NULL, SHM_RDONLY)));
    FAILS(shmctl(segment, SHM_LOCK, NULL));
    FAILS(shmctl(segment, IPC_STAT, &segment_status));
    SHOW(segment_status.shm_perm.mode);
    SHOW(segment_status.shm_atime > 0 && segment_status.shm_dtime > 0 && segment_status.shm_ctime > 0);
    int listed = 0;
    for (int index = shmctl(0, SHM_INFO, (void *) room); index >= 0; index--)
        listed += shmctl(index, SHM_STAT, &segment_status) == segment;
    SHOW(listed);
    FAILS(shmctl(segment, IPC_RMID, NULL));
}

static void posix_queues(void) {
    char name[40], line[100] = "";
    sprintf(name, "/arguments-%d", getpid());
    FAILS(mq_open(name, O_RDWR));
    FAILS(mq_open("/a/b", O_RDWR | O_CREAT, 0600, NULL));
    FAILS(mq_open("/..", O_RDWR | O_CREAT, 0600, NULL));
    FAILS(mq_open(name, O_RDWR | O_CREAT, 0600, &(struct mq_attr) {0, 0, 8}));
    FAILS(mq_open(name, O_RDWR | O_CREAT, 0600, &(struct mq_attr) {0, 5000, 8}));
    mqd_t queue = mq_open(name, O_RDWR | O_CREAT | O_NONBLOCK, 0400, &(struct mq_attr) {0, 2, 8});
    FAILS(mq_open(name, O_WRONLY));
    FAILS(mq_open(name, O_ACCMODE));
    FAILS(mq_unlink(name));
    FAILS(mq_unlink(name));
    FAILS(mq_send(queue, name, 9, 0));
    FAILS(mq_send(queue, name, 1, 32768));
    FAILS(mq_timedsend(queue, name, 1, 0, &too_fine));
    FAILS(mq_receive(queue, name, 7, NULL));
    FAILS(mq_receive(queue, name, 8, NULL));
    FAILS(mq_receive(1, name, 8, NULL));
    FAILS(mq_notify(queue, &(struct sigevent) {.sigev_notify = 9}));
    FAILS(mq_notify(queue, &(struct sigevent) {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = 99}));
    FAILS(mq_setattr(queue, &(struct mq_attr) {O_RDWR}, NULL));
    FAILS(mq_send(queue, name, 3, 0));
    FAILS(read(queue, line, sizeof line - 1));
    fputs(line, stdout);
    FAILS(mq_notify(queue, &(struct sigevent) {.sigev_notify = SIGEV_NONE}));
    FAILS(mq_notify(queue, &(struct sigevent) {.sigev_notify = SIGEV_NONE}));
}

void wrong_arguments(void) {
    processes();
    settings();
    signals();
    clocks();
    futexes();
    events();
    system_v();
    posix_queues();
}
