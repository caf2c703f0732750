/* Fills as many MiB as the size says, then smooths them in several passes: the work is in step with the memory. */
#include "workload.h"

int main(int argc, char **argv) {
    size_t count = (size_t)size_argument(argc, argv) * (1 << 20) / sizeof(uint32_t);
    uint32_t *words = allocate(count * sizeof *words), checksum = 0;
    for (size_t i = 0; i < count; i++) words[i] = next_random();
    for (size_t stride = 1; stride < 100000; stride *= 4)
        for (size_t i = stride; i < count; i++) words[i] += words[i - stride] >> 3;
    for (size_t i = 0; i < count; i++) checksum = mix(checksum, words[i]);
    printf("checksum %08x\n", checksum);
    return 0;
}
