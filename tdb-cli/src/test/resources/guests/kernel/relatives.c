/* How processes learn of each other and reach each other. It also runs the checks of arguments and of /proc. */
#include "user.h"

#include <linux/futex.h>
#include <mqueue.h>
#include <poll.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/auxv.h>
#include <sys/signalfd.h>
#include <sys/uio.h>

void wrong_arguments(void), proc_files(char **argv);

static char stack[1 << 16];
static long secret = 1;

static siginfo_t take(int signal) {
    sigset_t set;
    siginfo_t info = {0};
    sigemptyset(&set);
    sigaddset(&set, signal);
    sigtimedwait(&set, &info, &(struct timespec) {20});
    return info;
}

static void causes(void) {
    mask(SIG_BLOCK, SIGUSR1);
    syscall(SYS_rt_sigqueueinfo, getpid(), SIGUSR1, &(siginfo_t) {.si_code = SI_QUEUE, .si_errno = 12});
    SHOW(take(SIGUSR1).si_errno);
    sigset_t set;
    struct signalfd_siginfo record;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    syscall(SYS_rt_sigqueueinfo, getpid(), SIGUSR1, &(siginfo_t) {.si_code = SI_QUEUE, .si_errno = 13});
    read(signalfd(-1, &set, 0), &record, sizeof record);
    SHOW(record.ssi_errno);

    mask(SIG_BLOCK, SIGCHLD);
    pid_t child = fork();
    if (!child) {
        memset(mmap(NULL, 4 << 20, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), 1, 4 << 20);
        while (clock() < CLOCKS_PER_SEC / 20) for (volatile int i = 0; i < 99999; i++) {}
        _exit(0);
    }
    siginfo_t info = take(SIGCHLD);
    SHOW(info.si_utime + info.si_stime > 0 && info.si_utime < 5 * sysconf(_SC_CLK_TCK));
    struct rusage usage;
    wait4(child, NULL, 0, &usage);
    SHOW(usage.ru_maxrss >= 2048);
    getrusage(RUSAGE_CHILDREN, &usage);
    SHOW(usage.ru_maxrss >= 2048);
}

static int ignore_hangups(void *unused) { return signal(SIGHUP, SIG_IGN) == SIG_ERR; }

static void clones(void) {
    signal(SIGHUP, SIG_DFL);
    pid_t child = clone(ignore_hangups, stack + sizeof stack, CLONE_VM | CLONE_SIGHAND, NULL);
    FAILS(waitpid(child, NULL, 0));
    SHOW(waitpid(child, NULL, __WCLONE) == child);
    SHOW(signal(SIGHUP, SIG_DFL) == SIG_IGN);

    prctl(PR_SET_CHILD_SUBREAPER, 1);
    if (!(child = fork())) {
        pid_t grandchild = fork();
        if (grandchild) waitid(P_PID, grandchild, NULL, WEXITED | WNOWAIT);
        _exit(grandchild ? 1 : 2);
    }
    FAILS(waitpid(child, NULL, __WCLONE));
    reap("child", child);
    int status;
    wait(&status);
    SHOW(WEXITSTATUS(status));
}

static int rest(void *unused) {
    secret = 2;
    prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
    dup2(1, 40);
    raise(SIGSTOP);
    return secret;
}

static void descriptors_of_processes(void) {
    int pidfd = -1;
    long value = 0;
    siginfo_t info;
    pid_t child = clone(rest, stack + sizeof stack, CLONE_PIDFD | SIGCHLD, NULL, &pidfd);
    waitid(P_PIDFD, pidfd, &info, WSTOPPED);
    SHOW(info.si_pid == child && fcntl(pidfd, F_GETFD) == FD_CLOEXEC);
    SHOW(poll(&(struct pollfd) {pidfd, POLLIN}, 1, 0));
    FAILS(waitid(P_PIDFD, syscall(SYS_pidfd_open, child, O_NONBLOCK), &info, WEXITED));
    dprintf(syscall(SYS_pidfd_getfd, pidfd, 40, 0), "through the child's descriptor\n");
    struct iovec halves[] = {{&value, 1}, {(char *) &value + 1, sizeof value - 1}};
    SHOW(process_vm_readv(child, halves, 2, &(struct iovec) {&secret, 99}, 1, 0) == sizeof value);
    SHOW(value);
    value = 7;
    process_vm_writev(child, halves, 2, &(struct iovec) {&secret, sizeof secret}, 1, 0);
    syscall(SYS_pidfd_send_signal, pidfd, SIGCONT, NULL, 0);
    SHOW(poll(&(struct pollfd) {pidfd, POLLIN}, 1, 20000));
    reap("changed child", child);
    SHOW(poll(&(struct pollfd) {syscall(SYS_pidfd_open, getppid(), 0), POLLIN}, 1, 0));
}

static int condition, lock;

static void *await_lock(void *unused) {
    SHOW(syscall(SYS_futex, &condition, FUTEX_WAIT_REQUEUE_PI, 0, NULL, &lock, 0));
    SHOW((lock & FUTEX_TID_MASK) == gettid());
    return NULL;
}

static void threads(void) {
    pthread_t thread;
    lock = gettid();
    pthread_create(&thread, NULL, await_lock, NULL);
    while (syscall(SYS_futex, &condition, FUTEX_CMP_REQUEUE_PI, 1, 1L, &lock, 0) == 0) usleep(1000);
    syscall(SYS_futex, &lock, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0);
    pthread_join(thread, NULL);

    sched_setscheduler(0, SCHED_BATCH | SCHED_RESET_ON_FORK, &(struct sched_param) {0});
    SHOW(sched_getscheduler(0));
    IN_CHILD("policy of a child", _exit(sched_getscheduler(0) != SCHED_BATCH));
    syscall(SYS_ioprio_set, 1, 0, 2 << 13 | 6);
    SHOW(syscall(SYS_ioprio_get, 1, 0));
}

static void post(union sigval value) { sem_post(value.sival_ptr); }

static void notices(void) {
    char name[40];
    sem_t told;
    sem_init(&told, 0, 0);
    sprintf(name, "/notices-%d", getpid());
    mqd_t queue = mq_open(name, O_RDWR | O_CREAT, 0600, &(struct mq_attr) {0, 2, 8});
    mq_unlink(name);
    struct sigevent event = {.sigev_notify = SIGEV_THREAD, .sigev_notify_function = post, .sigev_value.sival_ptr = &told};
    for (int round = 0; round < 2; round++) {
        struct timespec limit = soon(CLOCK_REALTIME, 1000);
        limit.tv_sec += 20;
        SHOW(mq_notify(queue, &event) + mq_notify(queue, NULL) + mq_notify(queue, &event));
        mq_send(queue, "x", 1, 0);
        SHOW(sem_timedwait(&told, &limit));
        SHOW(mq_receive(queue, name, sizeof name, NULL));
    }
    SHOW(sem_trywait(&told));
}

static void scripts(void) {
    int file = creat("script", 0755);
    dprintf(file, "#!/proc/self/exe interpret\n");
    close(file);
    IN_CHILD("script", execl("./script", "other", NULL));
}

int main(int argc, char **argv) {
    if (argc > 1) return puts((char *) getauxval(AT_EXECFN)) < 0;
    setvbuf(stdout, NULL, _IONBF, 0);
    scripts();
    SHOW(getpgid(getppid()) == getpgrp() && getsid(getppid()) == getsid(0));
    become_ordinary();
    proc_files(argv);
    IN_CHILD("arguments", wrong_arguments());
    causes();
    clones();
    descriptors_of_processes();
    threads();
    notices();
}
