long syscall(long number, ...);

#include <sys/syscall.h>

/* Prints the label and the number, in hexadecimal. */
void say(const char *label, unsigned long number) {
    char line[40], *end = line;
    while (*label) *end++ = *label++;
    for (int shift = 12; shift >= 0; shift -= 4) *end++ = "0123456789abcdef"[number >> shift & 15];
    *end++ = '\n';
    syscall(SYS_write, 1, line, end - line);
}
