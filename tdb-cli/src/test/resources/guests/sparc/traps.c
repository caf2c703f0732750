/* What the kernel makes of each trap, and what a signal handler sees and may change. */
#define _GNU_SOURCE
#include <fenv.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include "expect.h"

#ifdef __arch64__
#define SYSTEM_CALL "ta 0x6d"
#define PC(context) (((struct sigcontext *) (context))->sigc_regs.tpc)
#define NPC(context) (((struct sigcontext *) (context))->sigc_regs.tnpc)
#else
#define SYSTEM_CALL "ta 0x10"
#define PC(context) (((struct sigcontext *) (context))->si_regs.pc)
#define NPC(context) (((struct sigcontext *) (context))->si_regs.npc)
#endif

static volatile struct {
    int number, code;
    uintptr_t address, pc, npc;
} seen;

/* Skips the instruction, and spoils registers that the return must restore. */
static void skip(int number, siginfo_t *info, void *context) {
    seen.number = number;
    seen.code = info->si_code;
    seen.address = (uintptr_t) info->si_addr;
    seen.pc = PC(context);
    seen.npc = NPC(context);
#ifndef __arch64__
    /* %psr announces the floating-point state, and a magic number the upper halves. */
    EXPECT(((struct sigcontext *) context)->si_regs.psr & 0xff001000, 0xff001000);
    EXPECT(((uint32_t *) context)[29], 0x130e269);
#endif
    PC(context) = seen.npc;
    NPC(context) = seen.npc + 4;
    __asm__ volatile("clr %%g1; wr %%g0, 0, %%y; wr %%g0, 0, %%ccr; wr %%g0, 0, %%asi; wr %%g0, 0, %%gsr; fzero %%f62"
                     ::: "g1", "cc");
}

#define TRAPS(code_, wanted_number, wanted_code)                   \
    do {                                                           \
        seen.number = seen.code = 0;                               \
        __asm__ volatile(code_ ::: "g1", "cc", "memory");          \
        EXPECT(seen.number, wanted_number);                        \
        EXPECT(seen.code, wanted_code);                            \
    } while (0)

static void test_signals(void) {
    TRAPS("illtrap 0", SIGILL, ILL_ILLOPC);
    EXPECT(seen.address, seen.pc);
    TRAPS("rdpr %%pstate, %%g1", SIGILL, ILL_PRVOPC);
    TRAPS("lduba [%%sp] 0x04, %%g1", SIGILL, ILL_PRVOPC);
    TRAPS(".word 0x00c00001 /* brXX with a reserved condition */", SIGILL, ILL_ILLOPC);
    TRAPS("ta 5", SIGILL, ILL_ILLTRP);
    TRAPS("ta 1", SIGTRAP, TRAP_BRKPT);
    TRAPS("mov 1, %%g1; ta %%g1 + 1", SIGFPE, FPE_INTDIV);
    TRAPS("cmp %%g0, 0; tne 1", 0, 0);
    TRAPS("sdivx %%g0, %%g0, %%g1", SIGFPE, FPE_INTDIV);
    TRAPS("mov 1, %%g1; sllx %%g1, 32, %%g1; udiv %%g0, %%g1, %%g1", SIGFPE, FPE_INTDIV);
    TRAPS("taddcctv %%g0, 1, %%g1", SIGEMT, 1);
    TRAPS("ld [%%g0 + 8], %%g0", SIGSEGV, SEGV_MAPERR);
    EXPECT(seen.address, 8);
    TRAPS("rd %%pc, %%g1; st %%g0, [%%g1]", SIGSEGV, SEGV_ACCERR);
    TRAPS("rd %%pc, %%g1; ld [%%g1 + 2], %%g1", SIGBUS, BUS_ADRALN);
    TRAPS("rd %%pc, %%g1; jmp %%g1 + 2; nop", SIGBUS, BUS_ADRALN);
    TRAPS("stba %%g0, [%%sp] 0x82", SIGSEGV, SEGV_MAPERR);
    TRAPS("ba 1f; ld [%%g0], %%g1; ta 5; ta 5; 1:", SIGSEGV, SEGV_MAPERR);
    EXPECT(seen.npc - seen.pc, 12);
    TRAPS("cmp %%g0, 1; be,a 1f; ld [%%g0], %%g1; 1:", 0, 0);
}

/* Runs an access at an offset from a multiple of 64, which is in %g1. */
#define AT(offset, access, wanted_number)                                                             \
    do {                                                                                              \
        static char area[192] __attribute__((aligned(64)));                                           \
        seen.number = 0;                                                                              \
        __asm__ volatile("mov %0, %%g1; " access :: "r"(area + offset) : "g1", "o4", "o5", "memory"); \
        EXPECT(seen.number, wanted_number);                                                           \
    } while (0)

static void test_alignment(void) {
    AT(1, "lduh [%%g1], %%o4", SIGBUS);
    AT(2, "st %%g0, [%%g1]", SIGBUS);
    AT(2, "swap [%%g1], %%o4", SIGBUS);
    AT(4, "ldx [%%g1], %%o4", SIGBUS);
    AT(4, "ldd [%%g1], %%o4", SIGBUS);
    AT(4, "casx [%%g1], %%g0, %%o4", SIGBUS);
    AT(4, "stx %%fsr, [%%g1]", SIGBUS);
    AT(2, "std %%f32, [%%g1]", SIGBUS);
    AT(4, "std %%f32, [%%g1]", 0);
    AT(4, "ldq [%%g1], %%f32", 0);
    AT(1, "ldda [%%g1] 0xd2, %%f32", SIGBUS);
    AT(4, "stda %%f32, [%%g1 + %%g0] 0xc0", SIGBUS);
    AT(8, "ldda [%%g1] 0xe2, %%o4", SIGBUS);
    AT(32, "ldda [%%g1] 0xf0, %%f32", SIGBUS);
    AT(32, "stda %%f32, [%%g1] 0xf8", SIGBUS);
    AT(64, "stda %%f32, [%%g1] 0xf0", 0);
    AT(64, "stda %%f34, [%%g1] 0xf0", SIGILL);
}

static void test_preservation(void) {
    static uint64_t saved[6];
    __asm__ volatile("mov -2, %%g1; wr %%g0, 7, %%y; wr %%g0, 0x5a, %%ccr; wr %%g0, 0x88, %%asi; wr %%g0, 5, %%gsr\n"
                     "fone %%f62; illtrap 0; stx %%g1, [%0]; std %%f62, [%0 + 8]\n"
                     "rd %%y, %%g1; stx %%g1, [%0 + 16]; rd %%ccr, %%g1; stx %%g1, [%0 + 24]\n"
                     "rd %%asi, %%g1; stx %%g1, [%0 + 32]; rd %%gsr, %%g1; stx %%g1, [%0 + 40]; wr %%g0, 0x82, %%asi"
                     :: "r"(saved) : "g1", "cc", "memory");
    uint64_t wanted[] = {-2, -1, 7, 0x5a, 0x88, 5};
    for (int i = 0; i < 6; i++)
        EXPECT(saved[i], wanted[i]);
}

static void expect_ieee_trap(int exception, double a, double b, int code) {
    double result = 7;
    seen.code = 0;
    feenableexcept(exception);
    __asm__ volatile("fdivd %1, %2, %0" : "+f"(result) : "f"(a), "f"(b) : "memory");
    fedisableexcept(FE_ALL_EXCEPT);
    EXPECT(seen.code, code);
    EXPECT(result == 7, code != 0);
}

static void test_ieee_traps(void) {
    expect_ieee_trap(FE_INVALID, 0, 0, FPE_FLTINV);
    expect_ieee_trap(FE_DIVBYZERO, 1, 0, FPE_FLTDIV);
    expect_ieee_trap(FE_OVERFLOW, 1e300, 1e-300, FPE_FLTOVF);
    expect_ieee_trap(FE_UNDERFLOW, 0x1p-1022, 2, FPE_FLTUND);
    expect_ieee_trap(FE_INEXACT, 1, 3, FPE_FLTRES);
    expect_ieee_trap(FE_INEXACT, 1e300, 1e-300, FPE_FLTRES);
    expect_ieee_trap(FE_ALL_EXCEPT, 1, 4, 0);
    expect_ieee_trap(FE_INVALID, 1, 0, 0);
}

static void test_served_traps(void) {
    long value = -1;
    double number = -1;
    seen.number = 0;
    __asm__ volatile("ldxa [%%g0] 0x82, %0; wr %%g0, 0x8a, %%asi; ldda [%%g0] %%asi, %1; wr %%g0, 0x82, %%asi"
                     : "+r"(value), "+e"(number));
    EXPECT(value == 0 && number == 0, 1);
    __asm__ volatile("rd %%pc, %0; inc %0; lduwa [%0] 0x82, %0" : "=r"(value));
    EXPECT(value, 0);
#ifdef __arch64__
    __asm__ volatile("mov %1, %%g1; ta 0x11; mov %%o0, %0" : "=r"(value) : "i"(SYS_getpagesize) : "g1", "o0", "cc");
    EXPECT(value, 8192);
#endif
    __asm__ volatile("mov 9, %%g1; ta 0x21; clr %%g1; ta 0x20; mov %%g1, %0" : "=r"(value) :: "g1", "cc");
    EXPECT(value, 9);
    __asm__ volatile("rd %%tick, %%g1; nop; nop; rd %%tick, %0; sub %0, %%g1, %0" : "=r"(value) :: "g1");
    EXPECT(value > 0 && value < 10, 1);
    EXPECT(seen.number, 0);

    register long in __asm__("o0"), out __asm__("o1"), call __asm__("g1") = SYS_pipe;
    __asm__ volatile(SYSTEM_CALL : "=r"(in), "=r"(out) : "r"(call) : "cc", "memory");
    int reader = in, writer = out;
    char letter = 0;
    EXPECT(write(writer, "x", 1) + read(reader, &letter, 1) + letter, 2 + 'x');
}

/* A branch in a delay slot runs one instruction at the first target, and goes on at the second. */
static void test_couple(void) {
    long path = 0;
    __asm__("ba 1f; ba 2f; add %0, 1, %0; 1: add %0, 2, %0; add %0, 4, %0; 2: add %0, 8, %0" : "+r"(path));
    EXPECT(path, 10);
}

static char alternate[2][16 << 10];

static void trap_at_the_brink(int number) {
    char *here = __builtin_alloca(8);
    __asm__ volatile("illtrap 0" :: "r"(__builtin_alloca(here - alternate[1] - 512)) : "g1", "cc", "memory");
    _exit(0);
}

/* A frame that would run off the alternate stack ends the process, though there is memory below. */
static void test_full_alternate_stack(void) {
    int status;
    if (fork() == 0) {
        sigaltstack(&(stack_t) {.ss_sp = alternate[1], .ss_size = sizeof alternate[1]}, 0);
        sigaction(SIGUSR1, &(struct sigaction) {.sa_handler = trap_at_the_brink, .sa_flags = SA_ONSTACK}, 0);
        raise(SIGUSR1);
    }
    wait(&status);
    EXPECT(WTERMSIG(status), SIGSEGV);
}

int main(void) {
    int numbers[] = {SIGILL, SIGTRAP, SIGEMT, SIGFPE, SIGBUS, SIGSEGV};
    for (int i = 0; i < 6; i++)
        sigaction(numbers[i], &(struct sigaction) {.sa_sigaction = skip, .sa_flags = SA_SIGINFO}, 0);
    for (int round = 0; round < 4; round++) {
        test_signals();
        test_alignment();
        test_preservation();
        test_ieee_traps();
        test_served_traps();
        test_couple();
    }
    test_full_alternate_stack();
    puts("done");
}
