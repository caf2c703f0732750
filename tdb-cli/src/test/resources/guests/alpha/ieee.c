/* Prints results and flags that every IEEE machine agrees on, in each rounding mode, and then takes enabled traps. */
#define _GNU_SOURCE
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>

#define COUNT(array) (sizeof array / sizeof *array)
#define STANDARD (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT)

static const double values[] = {0.0,     -0.0,     1.0,     -3.0,    0.1,      2.5,      1e300,    -1e-300,  DBL_MAX,
                                DBL_MIN, 0x1p-1074, FLT_MAX, FLT_MIN, 0x3p-149, 0x1p53,   INFINITY, -INFINITY, NAN};
static volatile double x, y, result;
static volatile float xs, ys, single;
static volatile long integer;
static sigjmp_buf back;

static void flags(void) {
  int raised = fetestexcept(STANDARD);
  printf("[%s%s%s%s%s] ", raised & FE_INVALID ? "v" : "", raised & FE_DIVBYZERO ? "z" : "",
         raised & FE_OVERFLOW ? "o" : "", raised & FE_UNDERFLOW ? "u" : "", raised & FE_INEXACT ? "x" : "");
}

#define SHOW(target, expression)                                                                                       \
  (feclearexcept(FE_ALL_EXCEPT), target = (expression), flags(),                                                       \
   isnan((double)target) ? printf("nan ") : printf("%a ", (double)target))

static void arithmetic(void) {
  for (unsigned i = 0; i < COUNT(values); i++) {
    xs = x = values[i];
    SHOW(result, sqrt(x)), SHOW(single, sqrtf(xs)), SHOW(single, x), SHOW(result, xs);
    if (fabs(x) < 1e18) SHOW(integer, x), SHOW(integer, lrint(x));
    integer = 0x7fffffffffffffc1L >> i;
    SHOW(result, integer), SHOW(single, -integer);
    puts("");
    for (unsigned j = 0; j < COUNT(values); j++) {
      ys = y = values[j];
      SHOW(result, x + y), SHOW(result, x - y), SHOW(result, x * y), SHOW(result, x / y);
      SHOW(single, xs + ys), SHOW(single, xs * ys), SHOW(single, xs / ys);
      SHOW(integer, x < y), SHOW(integer, x == y), SHOW(integer, isunordered(x, y));
      puts("");
    }
  }
}

static void caught(int number, siginfo_t *info, void *context) { siglongjmp(back, info->si_code); }

static void trap(const char *name, int exception, double a, double b) {
  fesetenv(FE_DFL_ENV);
  feenableexcept(exception);
  x = a, y = b;
  int code = sigsetjmp(back, 1);
  if (code == 0) result = x / y;
  fesetenv(FE_DFL_ENV);
  printf("%s: %d\n", name, code);
}

int main(void) {
  static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
  for (unsigned i = 0; i < COUNT(modes); i++) {
    fesetround(modes[i]);
    arithmetic();
  }
  sigaction(SIGFPE, &(struct sigaction){.sa_sigaction = caught, .sa_flags = SA_SIGINFO}, NULL);
  trap("invalid", FE_INVALID, 0, 0);
  trap("division", FE_DIVBYZERO, 1, 0);
  trap("overflow", FE_OVERFLOW, 1e300, 1e-300);
  trap("underflow", FE_UNDERFLOW, 1e-300, 1e300);
  trap("exact underflow", FE_UNDERFLOW, DBL_MIN, 2);
  trap("inexact", FE_INEXACT, 1, 3);
  trap("other trap enabled", FE_OVERFLOW, 1, 0);
  trap("exact", STANDARD, 1, 4);
  feenableexcept(FE_OVERFLOW);
  int code = sigsetjmp(back, 1);
  if (code == 0) feraiseexcept(FE_OVERFLOW);
  printf("raised: %d\n", code);
}
