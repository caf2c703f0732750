/* Overruns a buffer, far enough to reach a saved return address on any ABI. */
#include <alloca.h>
#include <setjmp.h>

long length = 64;

void fill(long *words) {
    jmp_buf here;
    /* This makes SPARC put its register windows on the stack, where a real program's often are. */
    if (!setjmp(here)) longjmp(here, 1);
    for (long i = 0; i < length; i++)
        words[i] = 0x40404040; /* overruns */
}

void victim(void) {
    long words[4];
    fill(words);
}

int main(void) {
    volatile long room[256] = {0};
    victim();
    return room[255];
}
