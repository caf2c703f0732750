/* A loop that is compiled long before gdb takes an interest in it, and then goes wrong. */
#include <stdio.h>
#include <string.h>

long cells[2] = {3, 3};
long *volatile cursor = cells;
unsigned pristine[64];

#ifdef __sparc__
#ifdef __arch64__
#define LOAD "ldx [%1], %0"
#else
#define LOAD "ld [%1], %0"
#endif
#else
#define LOAD "ldq_l %0, 0(%1)" /* The kernel mends Alpha's plain unaligned loads. */
#endif

__attribute__((noipa)) void milestone(long pass) {}

__attribute__((noipa)) long spin(long passes)
{
    long sum = 0;
    for (long pass = 0; pass < passes; pass++) {
        long value;
        asm volatile(".globl probe\nprobe: " LOAD : "=&r"(value) : "r"(cursor), "r"(pass), "r"(sum));
        sum += value;
        if (__builtin_expect(pass % 100000 == 99999, 0))
            milestone(pass);
    }
    return sum;
}

__attribute__((noipa)) int code_is_intact(void)
{
    return memcmp(pristine, (void *) spin, sizeof pristine) == 0;
}

int main(void)
{
    memcpy(pristine, (void *) spin, sizeof pristine);
    printf("%ld\n", spin(500000));
    return 0;
}
