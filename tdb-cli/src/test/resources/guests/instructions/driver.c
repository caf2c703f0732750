/* Runs snippets of machine code, each on a state that it updates in place.
   Usage: driver IMAGE RESULTS BASE FIRST_STATE STATE_BYTES COUNT. The image holds the code and then the states. */
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

struct state {
    uint64_t memory[16];
    uint64_t signal;
    uint64_t code;
    uint64_t registers[];
};

/* Loads the registers, runs the code, and stores the registers. */
void run_snippet(uint64_t *registers, void *code);

static sigjmp_buf abandoned;
static struct state *volatile current;

static void on_signal(int number) {
    current->signal = number;
    siglongjmp(abandoned, 1);
}

int main(int argc, char **argv) {
    char *base = (char *) atol(argv[3]);
    long first = atol(argv[4]), stride = atol(argv[5]), bytes = stride * atol(argv[6]);
    int rights = PROT_READ | PROT_WRITE | PROT_EXEC;
    if (mmap(base, first + bytes, rights, MAP_PRIVATE | MAP_FIXED, open(argv[1], O_RDONLY), 0) != base)
        return 2;

    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_NODEFER};
    for (int number = SIGILL; number <= SIGSEGV; number++)
        sigaction(number, &action, 0);

    current = (struct state *) (base + first - stride);
    sigsetjmp(abandoned, 0);
    while ((char *) (current = (struct state *) ((char *) current + stride)) < base + first + bytes) {
        if (current->code)
            run_snippet(current->registers, (void *) (uintptr_t) current->code);
    }

    return write(creat(argv[2], 0600), base + first, bytes) != bytes;
}
