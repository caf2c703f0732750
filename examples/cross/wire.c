/* A test that is worth running on another processor: a number must reach the wire in the same order on all. */
#include <arpa/inet.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

int main(void) {
    struct utsname system;
    uint32_t wire = htonl(0x01020304);
    if (uname(&system) != 0 || memcmp(&wire, "\1\2\3\4", sizeof wire) != 0) return 1;
    printf("the wire is right on %s\n", system.machine);
    return 0;
}
