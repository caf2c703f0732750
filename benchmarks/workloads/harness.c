/* A test harness that forks for each test, and has run none of their code itself. */
#include <sys/wait.h>
#include <unistd.h>
#include "workload.h"

enum { WORDS = 600 };

static int by_text(const void *a, const void *b) { return strcmp(a, b); }

static uint32_t test(int number) {
    static char words[WORDS][24];
    uint32_t checksum = 0;
    random_state += number;
    for (int i = 0; i < WORDS; i++) {
        uint32_t value = next_random();
        snprintf(words[i], sizeof *words, "%u:%x", value % 1000, value);
    }
    qsort(words, WORDS, sizeof *words, by_text);
    for (int i = 0; i < WORDS; i++) {
        unsigned left, right;
        if (sscanf(words[i], "%u:%x", &left, &right) != 2) fail("a word is damaged");
        checksum = mix(checksum, left + right);
    }
    return checksum;
}

int main(int argc, char **argv) {
    uint32_t checksum = 0;
    for (int number = size_argument(argc, argv); number > 0; number--) {
        int ends[2], status;
        uint32_t result;
        if (pipe(ends) != 0) fail("cannot make a pipe");
        if (fork() == 0) {
            result = test(number);
            _exit(write(ends[1], &result, sizeof result) != sizeof result);
        }
        close(ends[1]);
        if (read(ends[0], &result, sizeof result) != sizeof result || wait(&status) < 0 || status) fail("a test failed");
        close(ends[0]);
        checksum = mix(checksum, result);
    }
    printf("checksum %08x\n", checksum);
    return 0;
}
