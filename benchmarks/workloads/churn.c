/* Keeps making code, running it until it is hot, and discarding it, as a just-in-time compiler does. */
#include <sys/mman.h>

#include "workload.h"

typedef uint32_t Kernel(uint32_t, uint32_t);
extern const char __start_pattern[], __stop_pattern[];

/* Calls nothing and names no data, so that a copy runs anywhere. */
__attribute__((section("pattern"), used)) static uint32_t stir(uint32_t value, uint32_t steps) {
    while (steps--) value += (value << 3) ^ (value >> 5) ^ steps;
    return value;
}

int main(int argc, char **argv) {
    enum { REGION = 1 << 20 };
    size_t length = __stop_pattern - __start_pattern;
    uint32_t value = 1;
    for (int round = size_argument(argc, argv); round > 0; round--) {
        char *region = mmap(NULL, REGION, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (region == MAP_FAILED) fail("cannot map code");
        char *code = memcpy(region + next_random() % (REGION / 128) * 64, __start_pattern, length);
        __builtin___clear_cache(code, code + length);
        for (int call = 0; call < 100; call++) value = ((Kernel *)code)(value, 1000);
        munmap(region, REGION);
    }
    printf("checksum %08x\n", value);
    return 0;
}
