#include "check.h"

static sigjmp_buf escape;
static volatile int count, code, value, on_stack, order;
static void *volatile address;
static char alternate[1 << 16];
static int channel[2];

static void note(int signal, siginfo_t *info, void *context) {
    char here;
    count++;
    code = info->si_code;
    value = value * 10 + (info->si_code == SI_QUEUE ? info->si_value.sival_int : 0);
    on_stack = &here > alternate && &here < alternate + sizeof alternate;
}

static void leave(int signal, siginfo_t *info, void *context) {
    note(signal, info, context);
    address = info->si_addr;
    siglongjmp(escape, 1);
}

static void unprotect(int signal, siginfo_t *info, void *context) { mprotect(info->si_addr, 1, PROT_READ | PROT_WRITE); }
static void feed(int signal, siginfo_t *info, void *context) { write(channel[1], "x", 1); }

static void nest(int signal, siginfo_t *info, void *context) {
    order = order * 10 + 1;
    if (count++ == 0) raise(signal);
    order = order * 10 + 2;
}

static int overflow(volatile char *above) {
    volatile char frame[4000];
    frame[0] = 1;
    return overflow(frame) + *above;
}

static void faults(void) {
    handle(SIGSEGV, leave, 0);
    for (int i = 0; i < 2; i++)
        if (!sigsetjmp(escape, 1)) *(volatile int *) 64 = 1;
    SHOW(count == 2 && code == SEGV_MAPERR && address == (void *) 64);

    sigaltstack(&(stack_t){.ss_sp = alternate, .ss_size = sizeof alternate}, NULL);
    handle(SIGSEGV, leave, SA_ONSTACK);
    if (!sigsetjmp(escape, 1)) overflow(alternate);
    SHOW(on_stack);
    FAILS(sigaltstack(&(stack_t){.ss_sp = alternate, .ss_size = 16}, NULL));

    volatile int *guarded = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    handle(SIGSEGV, unprotect, 0);
    *guarded = 5;
    SHOW(*guarded);
    IN_CHILD("blocked fault", mask(SIG_BLOCK, SIGSEGV); *(volatile int *) 64 = 1);
    IN_CHILD("abort", abort());
}

static void masks(void) {
    sigset_t set;
    count = 0;
    handle(SIGUSR1, note, 0);
    handle(SIGRTMIN + 3, note, 0);
    mask(SIG_BLOCK, SIGUSR1);
    mask(SIG_BLOCK, SIGRTMIN + 3);
    kill(getpid(), SIGUSR1), kill(getpid(), SIGUSR1);
    for (int i = 1; i <= 3; i++) sigqueue(getpid(), SIGRTMIN + 3, (union sigval){.sival_int = i});
    sigpending(&set);
    SHOW(sigismember(&set, SIGUSR1) + sigismember(&set, SIGRTMIN + 3) + sigismember(&set, SIGUSR2));
    value = 0;
    mask(SIG_UNBLOCK, SIGRTMIN + 3);
    SHOW(value);
    sigemptyset(&set);
    FAILS(sigsuspend(&set));
    sigprocmask(SIG_BLOCK, NULL, &set);
    SHOW(count * 10 + (code == SI_USER) + sigismember(&set, SIGUSR1));

    siginfo_t info;
    FAILS(sigtimedwait(&set, &info, &(struct timespec){0, 1000000}));
    sigqueue(getpid(), SIGUSR1, (union sigval){.sival_int = 9});
    SHOW(sigwaitinfo(&set, &info) == SIGUSR1 && info.si_pid == getpid() && info.si_value.sival_int == 9);
    raise(SIGUSR1);
    signal(SIGUSR1, SIG_IGN);
    sigpending(&set);
    SHOW(sigismember(&set, SIGUSR1));
    FAILS(signal(SIGKILL, SIG_IGN));
    FAILS(kill(getpid(), 200));

    for (int flags = 0; flags <= 1; flags++) {
        count = order = 0;
        handle(SIGUSR2, nest, flags ? SA_NODEFER : 0);
        raise(SIGUSR2);
        SHOW(order);
    }
    IN_CHILD("one shot", handle(SIGUSR2, note, SA_RESETHAND); raise(SIGUSR2); raise(SIGUSR2));

    const int unsupported = 0x400;
    struct sigaction action = {.sa_sigaction = note, .sa_flags = SA_SIGINFO | SA_RESETHAND | unsupported};
    sigfillset(&action.sa_mask);
    sigaction(SIGUSR2, &action, NULL);
    raise(SIGUSR2);
    sigaction(SIGUSR2, NULL, &action);
    SHOW(action.sa_handler == SIG_DFL && (action.sa_flags & (SA_SIGINFO | unsupported)) == SA_SIGINFO);
    SHOW(sigismember(&action.sa_mask, SIGHUP) * 10 + sigismember(&action.sa_mask, SIGKILL));
}

static void restarts(void) {
    char byte;
    pipe(channel);
    handle(SIGALRM, feed, SA_RESTART);
    ualarm(10000, 0);
    SHOW(read(channel[0], &byte, 1));
    handle(SIGALRM, note, 0);
    ualarm(10000, 10000);
    FAILS(read(channel[0], &byte, 1));
    FAILS(pause());
    ualarm(0, 0);
}

void signal_family(void) {
    faults();
    masks();
    restarts();
}
