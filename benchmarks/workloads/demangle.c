/* Demangles the C++ symbols in a file (the second argument) with libiberty, as c++filt and gdb do. */
#include "demangle.h"
#include "workload.h"

int main(int argc, char **argv) {
    static char line[1 << 16];
    int rounds = size_argument(argc, argv);
    FILE *symbols = argc > 2 ? fopen(argv[2], "r") : NULL;
    if (!symbols) fail("the second argument is a file of symbols");

    uint32_t checksum = 0;
    unsigned count = 0;
    for (int round = 0; round < rounds; round++) {
        rewind(symbols);
        while (fgets(line, sizeof line, symbols)) {
            if (strncmp(line, "_Z", 2) != 0) continue;
            line[strcspn(line, "\n")] = 0;
            char *name = cplus_demangle_v3(line, round % 4 == 3 ? DMGL_ANSI : DMGL_PARAMS | DMGL_ANSI | DMGL_TYPES);
            if (!name) continue;
            checksum = mix_text(checksum, name);
            count++;
            free(name);
        }
    }
    printf("%u names, checksum %08x\n", count, checksum);
    return 0;
}
