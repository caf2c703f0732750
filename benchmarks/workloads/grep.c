/* Searches lines of text with libiberty's backtracking regular expressions. */
#include <sys/types.h>

#include "workload.h"
#include "xregex.h"

static const char *const patterns[] = {
    "[0-9]+\\.[0-9][05]",
    "^[A-Z][a-z]+ (the|an|er) ",
    "(con|pro|ex)[a-z]*(ing|ed|ly),",
    " ([a-z]{2,5}) \\1 ",
    "qu[a-z]*ck|ght[a-z]*ver|ma(ti|st)+on",
    "([a-z]+, ){2}[a-z]+",
    "the.*ing.*ou[a-z]*$",
    "[[:alpha:]]{9,}",
};
enum { PATTERNS = sizeof patterns / sizeof *patterns, TEXT_SIZE = 8192 };

int main(int argc, char **argv) {
    static char text[TEXT_SIZE + 1];
    unsigned matches[PATTERNS] = {0};
    uint32_t checksum = 0;
    for (int round = size_argument(argc, argv); round > 0; round--) {
        regex_t compiled[PATTERNS];
        for (int i = 0; i < PATTERNS; i++)
            if (regcomp(&compiled[i], patterns[i], REG_EXTENDED | (i == 2 ? REG_ICASE : 0))) fail(patterns[i]);
        make_text(text, TEXT_SIZE);
        for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
            for (int i = 0; i < PATTERNS; i++) {
                regmatch_t groups[3];
                if (regexec(&compiled[i], line, 3, groups, 0) != 0) continue;
                matches[i]++;
                checksum = mix(mix(checksum, groups[0].rm_so), groups[0].rm_eo);
            }
        }
        for (int i = 0; i < PATTERNS; i++) regfree(&compiled[i]);
    }
    for (int i = 0; i < PATTERNS; i++) printf("%u %s\n", matches[i], patterns[i]);
    printf("checksum %08x\n", checksum);
    return 0;
}
