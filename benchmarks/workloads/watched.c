/*
 * Move-to-front coding, with the variables of the DISE paper's matrix. Like its programs it is built at -O0.
 * About one store in five goes to `hot`, as in its bzip2; one in 500 to `warm` and to `range`; next to none to `cold`.
 * If the second argument is "silent", those stores leave the values as they were.
 */
#include "workload.h"

#define OWN_PAGE __attribute__((aligned(8192)))
#define TEXT 65536

struct { uint32_t hot, beside_hot; char rest[8184]; } busy OWN_PAGE;
struct { uint32_t warm; char rest[8188]; } mild OWN_PAGE;
struct { uint32_t cold, more[15][64]; char rest[4348]; } idle OWN_PAGE;
uint32_t range[2048] OWN_PAGE;
uint32_t *indirect OWN_PAGE = &busy.hot;

static char text[TEXT] OWN_PAGE;

static uint32_t encode(uint32_t checksum, uint32_t mask) {
    unsigned char order[256];
    for (int i = 0; i < 256; i++) order[i] = i;
    for (int i = 0; i < TEXT; i++) {
        unsigned char wanted = text[i], carried = order[0];
        int rank = 0;
        while (carried != wanted) {
            unsigned char next = order[++rank];
            order[rank] = carried;
            carried = next;
            busy.hot = rank & mask;
        }
        order[0] = wanted;
        checksum = mix(checksum, rank);
        if (i % 8 == 0) {
            mild.warm = checksum & mask;
            range[checksum % 2048] += 1 & mask;
        }
    }
    return checksum;
}

void begin(void) {}

void end(void) {}

int main(int argc, char **argv) {
    int rounds = size_argument(argc, argv);
    uint32_t checksum = 0, mask = argc > 2 && strcmp(argv[2], "silent") == 0 ? 0 : 0xffff;
    make_text(text, TEXT);
    begin();
    for (int round = 0; round < rounds; round++) checksum = encode(checksum, mask);
    end();
    idle.cold = busy.beside_hot = checksum;
    printf("%08x\n", checksum);
    return 0;
}
