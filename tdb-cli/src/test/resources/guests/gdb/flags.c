/* Stops with known condition codes: 1 is less than 2 as an integer and as a float, and a third is inexact. */
int main(void)
{
    volatile double one = 1, two = 2, three = 3;
    volatile double third = one / three;
    __asm__ volatile("fcmpd %0, %1; nop; cmp %2, 2; .globl compared; compared: nop"
                     : : "f"(one), "f"(two), "r"(1L) : "cc");
    return third > 1;
}
