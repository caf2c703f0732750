/* SPARC's delay slots: taken, untaken and annulled. Each slot that runs adds its own bit to the result. */
#include <stdio.h>

int branches(int zero);
asm(".text\n"
    ".globl branches\n"
    ".type branches, #function\n"
    "branches:\n"
    "                cmp %o0, 0\n"
    "                be after_taken\n"
    "taken:           add %o0, 1, %o0\n"
    "                add %o0, 0x100, %o0\n"
    "after_taken:    bne wrong\n"
    "untaken:         add %o0, 2, %o0\n"
    "after_untaken:  be,a after_kept\n"
    "kept:            add %o0, 4, %o0\n"
    "                add %o0, 0x200, %o0\n"
    "after_kept:     bne,a wrong\n"
    "annulled:        add %o0, 0x400, %o0\n"
    "after_annulled: retl\n"
    "returning:       add %o0, 8, %o0\n"
    "wrong:          retl\n"
    "                 mov -1, %o0\n"
    ".size branches, . - branches\n");

int twice(int n)
{
    return n > 0 ? 2 * n : 0; /* Sets the condition codes. */
}

int main(void)
{
    int first = branches(0);
    int second = branches(0);
    printf("%d %d\n", first, second);
    return 0;
}
