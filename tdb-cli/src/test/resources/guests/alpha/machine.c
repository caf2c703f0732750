/* Checks what only Linux on Alpha does, against the architecture manual. Prints each failure, then "done". */
#define _GNU_SOURCE
#include <asm/sysinfo.h>
#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <ucontext.h>
#include <unistd.h>

#define CHECK(condition) ((condition) || printf("line %d: %s\n", __LINE__, #condition))
/* Whether the statement raises this signal and code; signal 0 is none. */
#define RAISES(signal, code, statement) ({ seen = (siginfo_t){0}; statement; CHECK(seen.si_signo == (signal) && seen.si_code == (code)); })
#define FLOAT(op, a, b) ({ double r; asm volatile(op " %1,%2,%0" : "=&f"(r) : "f"((double)(a)), "f"((double)(b)) : "memory"); r; })
#define UNARY(op, b) ({ double r; asm volatile(op " %1,%0" : "=&f"(r) : "f"((double)(b)) : "memory"); r; })
#define INTEGER(op, a, b) ({ long r; asm volatile(op " %1,%2,%0" : "=&r"(r) : "r"((long)(a)), "r"((long)(b)) : "memory"); r; })

static siginfo_t seen;
static struct sigcontext saved;

static long bits(double value) { return (union { double d; long l; }){.d = value}.l; }
static double real(long value) { return (union { long l; double d; }){.l = value}.d; }

static void note(int number, siginfo_t *info, void *context) {
  ucontext_t *user = context;
  seen = *info;
  memcpy(&saved, &user->uc_mcontext, sizeof saved);
  if (number == SIGBUS || number == SIGSEGV) user->uc_mcontext.sc_pc += 4;
}

static void without_software_completion(void) {
  RAISES(SIGFPE, FPE_FLTINV, FLOAT("divt", 1, 0));
  RAISES(SIGFPE, FPE_FLTINV, FLOAT("mult", 1e300, 1e300));
  RAISES(SIGFPE, FPE_FLTINV, FLOAT("addt", 1, 0x1p-1074));
  RAISES(SIGFPE, FPE_FLTINV, FLOAT("addt", 1, INFINITY));
  RAISES(SIGFPE, FPE_FLTINV, FLOAT("cmpteq", 1, NAN));
  RAISES(SIGFPE, FPE_FLTINV, FLOAT("mult/u", 1e-300, 1e-10));
  RAISES(SIGFPE, FPE_FLTINV, UNARY("cvttq/v", 1e19));
  RAISES(0, 0, CHECK(bits(FLOAT("mult", -1e-300, 1e-10)) == 0));
  RAISES(0, 0, CHECK(FLOAT("cmptlt", 1, INFINITY) == 2));
  RAISES(0, 0, CHECK(bits(UNARY("cvttq/c", 1e19)) == (long)10000000000000000000UL));
}

static void with_software_completion(void) {
  RAISES(0, 0, CHECK(bits(FLOAT("divt/su", 0, 0)) == (long)0xfff8000000000000));
  RAISES(0, 0, CHECK(bits(FLOAT("addt/su", real(0x7ff8000000000001), real(0x7ff0000000000002))) == 0x7ff8000000000002));
  RAISES(0, 0, CHECK(FLOAT("divt/su", DBL_MIN, 4) == 0x1p-1024));
  fesetenv(FE_NONIEEE_ENV);
  RAISES(0, 0, CHECK(bits(FLOAT("divt/su", DBL_MIN, 4)) == 0));
  RAISES(0, 0, CHECK(FLOAT("mult/su", 0x1p-1030, 1e300) == 0));
  fesetenv(FE_DFL_ENV);
  feenableexcept(FE_DIVBYZERO | FE_INEXACT);
  RAISES(SIGFPE, FPE_FLTDIV, CHECK(bits(FLOAT("divt/su", 1, 0)) == bits(INFINITY)));
  RAISES(0, 0, FLOAT("divt/su", 1, 3));
  RAISES(SIGFPE, FPE_FLTRES, FLOAT("divt/sui", 1, 3));
  fesetenv(FE_DFL_ENV);
}

/* In a register, a G value reads as a T four times as large. */
static void vax_formats(void) {
  double one = UNARY("cvtqg", real(1)), three = UNARY("cvtqf", real(3)), loaded;
  unsigned memory = 0x4140; /* 3 as an F */
  CHECK(one == 4 && three == 12);
  asm volatile("ldf %0,%1" : "=f"(loaded) : "m"(memory));
  CHECK(loaded == three);
  asm volatile("stf %1,%0" : "=m"(memory) : "f"(FLOAT("divf", one, three)));
  CHECK(memory == 0xaaab3faa);
  CHECK(bits(UNARY("cvtgq", 4 * 2.5)) == 3 && bits(UNARY("cvtgq/c", 4 * -2.5)) == -2);
  CHECK(bits(UNARY("cvtgd", one)) == 0x4080000000000000 && UNARY("cvtdg", real(0x4080000000000000)) == one);
  CHECK(UNARY("sqrtg", FLOAT("mulg", three, three)) == three && bits(FLOAT("subg", one, one)) == 0);
  RAISES(SIGFPE, FPE_FLTINV, FLOAT("addg", one, -0.0));
  RAISES(SIGFPE, FPE_FLTINV, UNARY("cvtgf", 1e100));
  RAISES(0, 0, CHECK(bits(UNARY("cvtgf", 1e-100)) == 0));
}

static void traps(void) {
  static volatile long zero, sink;
  long after;
  RAISES(SIGFPE, FPE_FLTINV, CHECK(INTEGER("addl/v", 0x7fffffff, 1) == -0x80000000L));
  RAISES(SIGFPE, FPE_FLTINV, CHECK(INTEGER("subq/v", 0, 1L << 63) == 1L << 63));
  RAISES(SIGFPE, FPE_FLTINV, CHECK(INTEGER("mulq/v", 1L << 32, 1L << 31) == 1L << 63));
  RAISES(0, 0, INTEGER("mulq/v", -(1L << 32), 1L << 31));
  RAISES(SIGFPE, FPE_INTDIV, sink = 7 / zero; asm volatile("" ::: "memory"));
  RAISES(SIGTRAP, TRAP_BRKPT, asm volatile("br %0,1f; 1: call_pal 0x80" : "=r"(after)::"memory"));
  CHECK(saved.sc_pc == after + 4 && seen.si_addr == (void *)saved.sc_pc);
  RAISES(SIGILL, ILL_ILLOPC, asm volatile("call_pal 0" ::: "memory"));
  RAISES(SIGILL, ILL_ILLOPC, asm volatile(".long 0x04000000" ::: "memory"));
  RAISES(SIGSEGV, SEGV_MAPERR, asm volatile("stq $31,24($31)" ::: "memory"));
  CHECK(seen.si_addr == (void *)24 && saved.sc_traparg_a0 == 24);
  RAISES(0, 0, asm volatile("ldq $31,24($31); ldt $f31,24($31)" ::: "memory"));
}

static void unaligned(void) {
  static char bytes[16384] __attribute__((aligned(8192)));
  char *across = bytes + 8189;
  long value = 0x0102030485060708, back;
  RAISES(0, 0, asm volatile("stq %1,0(%2); ldl %0,0(%2)" : "=r"(back) : "r"(value), "r"(across) : "memory"));
  CHECK(back == (int)value && memcmp(across, &value, 8) == 0);
  RAISES(SIGBUS, BUS_ADRALN, asm volatile("ldq_l %0,0(%1)" : "=r"(back) : "r"(across) : "memory"));
}

static volatile long shared, finished;

/* Leaves the value as it found it, which a lock must notice all the same. */
static void *interfere(void *unused) {
  while (!finished) shared = 0;
  return unused;
}

static long spin_under_lock(long turns) {
  long stored;
  asm volatile("ldq_l %0,%2; 1: subq %1,1,%1; bne %1,1b; stq_c %0,%2" : "=&r"(stored), "+r"(turns), "+m"(shared));
  return stored;
}

static void locks(void) {
  long stored = 5;
  pthread_t other;
  CHECK(spin_under_lock(1) == 1);
  asm volatile("stq_c %0,%1" : "+r"(stored), "+m"(shared));
  CHECK(stored == 0 && shared == 0);
  pthread_create(&other, NULL, interfere, NULL);
  CHECK(spin_under_lock(3000000) == 0);
  finished = 1;
  pthread_join(other, NULL);
}

static void plain_handler(int number, long code, struct sigcontext *context) { saved = *context; }

static void calls(void) {
  register long v0 asm("$0") = SYS_pipe, a4 asm("$20");
  asm volatile("callsys" : "+r"(v0), "=r"(a4) : : "$19", "memory");
  int in = v0, out = a4;
  char byte, name[65];
  CHECK(write(out, "x", 1) == 1 && read(in, &byte, 1) == 1 && byte == 'x');
  long readable = 1L << in;
  CHECK(syscall(SYS_osf_select, in + 1, &readable, 0, 0, (int[]){0, 1000}) == 0 && readable == 0);
  CHECK(getppid() == syscall(SYS_getppid) && geteuid() == syscall(SYS_geteuid) && getppid() != getpid());
  CHECK(syscall(SYS_getpagesize) == 8192 && syscall(SYS_getdtablesize) == sysconf(_SC_OPEN_MAX));
  CHECK(syscall(SYS_gethostname, name, sizeof name) == 0 && name[0] != 0);
  CHECK(nice(1) == getpriority(PRIO_PROCESS, 0) && getpriority(PRIO_PROCESS, 0) < 20);
  CHECK(syscall(SYS_brk, 1L << 50) == -1 && errno == ENOMEM);
  CHECK(syscall(SYS_osf_sigprocmask, SIG_BLOCK, 1L << (SIGUSR2 - 1)) == 0);
  CHECK(syscall(SYS_osf_sigprocmask, SIG_BLOCK, 0) == 1L << (SIGUSR2 - 1));
  unsigned long type;
  CHECK(syscall(SYS_osf_getsysinfo, GSI_PROC_TYPE, &type, sizeof type) == 1 && type == 11);
  signal(SIGUSR1, (void *)plain_handler);
  raise(SIGUSR1);
  CHECK(saved.sc_mask == 1L << (SIGUSR2 - 1) && saved.sc_ps == 8);

  unsigned first = __builtin_alpha_rpcc();
  asm volatile("nop; nop; nop");
  CHECK((unsigned)__builtin_alpha_rpcc() - first - 4 < 20);
}

int main(void) {
  static const int caught[] = {SIGFPE, SIGTRAP, SIGILL, SIGBUS, SIGSEGV};
  for (int i = 0; i < 5; i++) sigaction(caught[i], &(struct sigaction){.sa_sigaction = note, .sa_flags = SA_SIGINFO}, 0);
  for (int pass = 0; pass < 3; pass++) {
    without_software_completion();
    with_software_completion();
    vax_formats();
    traps();
    unaligned();
  }
  locks();
  calls();
  puts("done");
}
