#include "check.h"
#include <grp.h>
#include <spawn.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <sys/utsname.h>

static volatile int child_code, child_status;

static void child_changed(int signal, siginfo_t *info, void *context) {
    child_code = info->si_code;
    child_status = info->si_status;
}

static void *exec_from_thread(void *unused) {
    execl(program, "again", "thread", NULL);
    return NULL;
}

static void waiting(void) {
    int status;
    siginfo_t info;
    pid_t parent = getpid();
    IN_CHILD("parent's id", _exit(getppid() == parent && getpid() != parent && gettid() == getpid()));
    FAILS(wait(NULL));

    pid_t child = fork();
    if (!child) for (;;) pause();
    SHOW(waitpid(child, &status, WNOHANG));
    FAILS(setpgid(child, child));
    kill(child, SIGSTOP);
    SHOW(waitpid(-child, &status, WUNTRACED) == child && WIFSTOPPED(status) && WSTOPSIG(status) == SIGSTOP);
    kill(child, SIGCONT);
    SHOW(waitpid(child, &status, WCONTINUED) == child && WIFCONTINUED(status));
    kill(-child, SIGKILL);
    SHOW(waitid(P_PID, child, &info, WEXITED | WNOWAIT) == 0 && info.si_code == CLD_KILLED && info.si_pid == child);
    FAILS(kill(child, 0));
    reap("killed", child);
    FAILS(kill(child, 0));

    handle(SIGCHLD, child_changed, SA_RESTART);
    IN_CHILD("announced", _exit(259));
    SHOW((child_code == CLD_EXITED) * 10 + child_status);
    signal(SIGCHLD, SIG_IGN);
    if (!fork()) _exit(0);
    FAILS(wait(NULL));
    signal(SIGCHLD, SIG_DFL);
    IN_CHILD("new session", _exit(setsid() == getpid() && getsid(0) == getpid() && setsid() == -1));
}

static void zombies(void) {
    siginfo_t info;
    pid_t leader = fork();
    if (!leader) setpgid(0, 0), setuid(7), _exit(0);
    waitid(P_PID, leader, &info, WEXITED | WNOWAIT);
    SHOW(info.si_uid);
    SHOW(getpgid(leader) == leader && getsid(leader) == getsid(0));
    FAILS(kill(-leader, 0));
    IN_CHILD("joins a zombie's group", _exit(setpgid(0, leader) != 0));
    reap("leader", leader);
    FAILS(getpgid(leader));
    FAILS(waitid(P_PID, 0, &info, WEXITED));
}

/* Where there is a getgroups32, the plain call has 16-bit ids. */
#ifdef SYS_getgroups32
typedef unsigned short plain_gid;
#else
typedef gid_t plain_gid;
#endif

/* Only root gets far here. Anyone else is refused alike on the host and in tdb. */
static void identities(void) {
    plain_gid groups[2] = {0};
    IN_CHILD("saved group", setresgid(1, 2, 3); execl(program, "again", "ids", NULL));
    FAILS(setgroups(2, (gid_t[]){9, 8}));
    syscall(SYS_getgroups, 2, groups);
    printf("groups %d %d\n", groups[0], groups[1]);
    FAILS(setresuid(1, 2, 3));
    FAILS(setuid(2));
    FAILS(setreuid(3, -1));
    FAILS(syscall(SYS_setreuid, (plain_gid) -1, 3));
    SHOW(geteuid());
}

static void executing(void) {
    volatile int shared = 0;
    pid_t child = vfork();
    if (!child) shared = 1, _exit(2);
    reap("vfork", child);
    SHOW(shared);

    IN_CHILD("exec", signal(SIGUSR1, SIG_IGN); handle(SIGUSR2, child_changed, 0); mask(SIG_BLOCK, SIGHUP);
             execle(program, "again", "one", "two", NULL, (char *[]){"X=\xff", NULL}));
    IN_CHILD("exec from a thread", pthread_t t; pthread_create(&t, NULL, exec_from_thread, NULL); for (;;) pause());
    posix_spawn(&child, "/proc/self/exe", NULL, NULL, (char *[]){"again", "spawned", NULL}, NULL);
    reap("posix_spawn", child);
    RETURNS(posix_spawn(&child, "/no/such/file", NULL, NULL, (char *[]){"x", NULL}, NULL));
    FAILS(execl("/", "/", NULL));

    FILE *script = fopen("script", "w");
    fprintf(script, "#!%s  from a script \n", program);
    fclose(script);
    FAILS(execl("./script", "script", NULL));
    chmod("script", 0700);
    IN_CHILD("script", execl("./script", "script", "extra", NULL));
    truncate("script", 1);
    FAILS(execl("./script", "script", NULL));
    unlink("script");

    SHOW(WEXITSTATUS(system("echo from the shell; exit 3")));
    char line[32] = "";
    FILE *pipe = popen("echo through a pipe", "r");
    fputs(fgets(line, sizeof line, pipe), stdout);
    SHOW(pclose(pipe));
}

static void settings(void) {
    struct rlimit limit;
    FAILS(setrlimit(RLIMIT_NOFILE, &(struct rlimit){20, 10}));
    FAILS(setrlimit(RLIMIT_NOFILE, &(struct rlimit){10, 20}));
    IN_CHILD("inherited limit", getrlimit(RLIMIT_NOFILE, &limit); _exit(limit.rlim_cur + limit.rlim_max));
    FAILS(dup2(1, 10));
    struct utsname names;
    uname(&names);
    printf("%s %s\n", names.sysname, names.nodename);
    printf("ids %d %d %d %d\n", getuid(), geteuid(), getgid(), getegid());
    FAILS(setuid(getuid()));
    SHOW(getauxval(AT_PAGESZ) == getpagesize() && !strcmp((char *) getauxval(AT_EXECFN), program));
    char name[16];
    prctl(PR_SET_NAME, "a name that is too long");
    prctl(PR_GET_NAME, name);
    puts(name);
    long long one, two;
    SHOW(getrandom(&one, 8, 0) + getrandom(&two, 8, 0) + (one != two));
    setpriority(PRIO_PROCESS, 0, 19);
    SHOW(getpriority(PRIO_PROCESS, 0));
    cpu_set_t cpus;
    SHOW(sched_getaffinity(0, sizeof cpus, &cpus) == 0 && CPU_COUNT(&cpus) > 0 && sched_getcpu() >= 0);
    SHOW(sched_getscheduler(0) + sched_get_priority_max(SCHED_FIFO));
    FAILS(sched_getscheduler(-1));
    FAILS(sched_getparam(0, NULL));
    FAILS(sched_rr_get_interval(0x7fffffff, &(struct timespec){0}));
    FAILS(syscall(SYS_membarrier, 3, 0, 0));
    FAILS(prctl(PR_SET_DUMPABLE, 2L));
    FAILS(prctl(PR_SET_NO_NEW_PRIVS, 0L, 0L, 0L, 0L));
    prctl(PR_SET_TIMERSLACK, 77L);
    IN_CHILD("inherited slack", _exit(prctl(PR_GET_TIMERSLACK)));
    FAILS(syscall(9999));
}

void process_family(void) {
    waiting();
    zombies();
    IN_CHILD("identities", identities());
    executing();
    settings();
}
