/* A small function, called as often as the argument says. It inlines nothing, so that gdb sees `pass` at its start. */
#include "workload.h"

__attribute__((noipa)) uint32_t small(uint32_t checksum, int pass) { return (checksum ^ pass) * 16777619u; }

__attribute__((noipa)) void begin(void) {}

__attribute__((noipa)) void end(void) {}

int main(int argc, char **argv) {
    int passes = size_argument(argc, argv);
    uint32_t checksum = 0;
    begin();
    for (int pass = 0; pass < passes; pass++) checksum = small(checksum, pass);
    end();
    printf("%08x\n", checksum);
    return 0;
}
