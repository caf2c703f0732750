/* Register windows under everything that spills, fills, skips or rewrites them. */
#include <execinfo.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <ucontext.h>
#include "expect.h"

#define PAGE 8192
#ifdef __arch64__
#define BIAS 2047
#else
#define BIAS 0
#endif

static void (*volatile at_bottom)(void);

/* Keeps two values in each window across the call, and touches no memory. */
static __attribute__((noipa)) unsigned descend(unsigned depth, unsigned seed) {
    if (depth == 0) {
        if (at_bottom)
            at_bottom();
        return 0;
    }
    return (descend(depth - 1, seed * 3 + 1) ^ seed) * 5 + depth;
}

/* The same without windows. 0xaaaaaaab undoes the multiplication by 3. */
static unsigned iterate(unsigned depth, unsigned seed) {
    unsigned result = 0;
    for (unsigned i = 0; i < depth; i++)
        seed = seed * 3 + 1;
    for (unsigned i = 1; i <= depth; i++) {
        seed = (seed - 1) * 0xaaaaaaab;
        result = (result ^ seed) * 5 + i;
    }
    return result;
}

static void check_descent(unsigned depth) {
    EXPECT(descend(depth, depth), iterate(depth, depth));
}

static sigjmp_buf escape;

static void jump_out(void) {
    siglongjmp(escape, 1);
}

static void test_longjmp(void) {
    at_bottom = jump_out;
    for (volatile unsigned depth = 1; depth < 400; depth += 21) {
        if (!sigsetjmp(escape, 1))
            EXPECT(descend(depth, 0), -1);
    }
    at_bottom = 0;
}

static volatile int ticks;

static void on_tick(int number) {
    if (ticks++ < 5)
        check_descent(150);
}

static void test_timer(void) {
    signal(SIGALRM, on_tick);
    setitimer(ITIMER_REAL, &(struct itimerval) {{0, 20000}, {0, 1000}}, 0);
    while (ticks < 5)
        check_descent(300);
    setitimer(ITIMER_REAL, &(struct itimerval) {0}, 0);
}

static ucontext_t host, coroutine;

static void to_host(void) {
    swapcontext(&coroutine, &host);
}

static void to_coroutine(void) {
    swapcontext(&host, &coroutine);
}

static void start_coroutine(void (*body)(void), void *stack, size_t size) {
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t) {.ss_sp = stack, .ss_size = size};
    coroutine.uc_link = &host;
    makecontext(&coroutine, body, 0);
    to_coroutine();
}

static void descend_200(void) {
    check_descent(200);
}

static void test_coroutines(void) {
    static char stack[1 << 17] __attribute__((aligned(16)));
    at_bottom = to_host;
    start_coroutine(descend_200, stack, sizeof stack);
    at_bottom = to_coroutine;
    check_descent(170);
    at_bottom = 0;
}

/* After a flush the caller's %l0 is on the stack, and what is there on return is what it gets. */
static __attribute__((noipa)) void rewrite_caller(long value) {
    __asm__ volatile("flushw" ::: "memory");
    register char *fp __asm__("fp");
    *(volatile long *) (fp + BIAS) = value;
    __asm__ volatile("" ::: "l0");
}

static void test_flush(void) {
    register long l0 __asm__("l0") = 1;
    __asm__ volatile("" : "+r"(l0));
    rewrite_caller(42);
    __asm__ volatile("" : "+r"(l0));
    EXPECT(l0, 42);
}

static volatile int frames;

static void count_frames(int number) {
    void *addresses[300];
    frames = backtrace(addresses, 300);
}

static void raise_usr1(void) {
    raise(SIGUSR1);
}

static void test_unwinding(void) {
    sigaction(SIGUSR1, &(struct sigaction) {.sa_handler = count_frames, .sa_flags = SA_SIGINFO}, 0);
    at_bottom = raise_usr1;
    check_descent(10);
    int shallow = frames;
    check_descent(210);
    EXPECT(frames - shallow, 200);
    at_bottom = 0;
}

static char *guarded;
static volatile int growths;

static void grow_stack(int number) {
    growths++;
    mprotect(guarded, 16 * PAGE, PROT_READ | PROT_WRITE);
}

static void descend_400(void) {
    check_descent(400);
}

static void leave_by_jump(int number) {
    jump_out();
}

/* A handler may make the stack larger and return, or jump out. */
static void test_overflow(void) {
    static char alternate[40 << 10];
    sigaltstack(&(stack_t) {.ss_sp = alternate, .ss_size = sizeof alternate}, 0);
    sigaction(SIGSEGV, &(struct sigaction) {.sa_handler = grow_stack, .sa_flags = SA_ONSTACK}, 0);
    guarded = mmap(0, 18 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(guarded + 16 * PAGE, 2 * PAGE, PROT_READ | PROT_WRITE);
    start_coroutine(descend_400, guarded, 18 * PAGE);
    EXPECT(growths, 1);

    sigaltstack(&(stack_t) {.ss_sp = alternate + (32 << 10), .ss_size = 8 << 10}, 0);
    sigaction(SIGSEGV, &(struct sigaction) {.sa_handler = leave_by_jump, .sa_flags = SA_ONSTACK}, 0);
    mprotect(guarded, 16 * PAGE, PROT_NONE);
    if (!sigsetjmp(escape, 1)) {
        start_coroutine(descend_400, guarded, 18 * PAGE);
        puts("the stack did not overflow");
    }
}

int main(void) {
    for (unsigned depth = 120; depth < 135; depth++)
        check_descent(depth);
    check_descent(5000);
    test_longjmp();
    test_timer();
    test_coroutines();
    test_flush();
    test_unwinding();
    test_overflow();
    puts("done");
}
