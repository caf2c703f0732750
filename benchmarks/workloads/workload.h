/* What the workloads share. Their output must not depend on word size, byte order or the sign of char. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t random_state = 2463534242u;

/* Marsaglia's xorshift. */
static inline uint32_t next_random(void) {
    random_state ^= random_state << 13;
    random_state ^= random_state >> 17;
    random_state ^= random_state << 5;
    return random_state;
}

static inline uint32_t mix(uint32_t checksum, uint32_t value) { return (checksum ^ value) * 16777619u; }

static inline uint32_t mix_text(uint32_t checksum, const char *text) {
    while (*text) checksum = mix(checksum, (unsigned char)*text++);
    return checksum;
}

static inline void fail(const char *why) {
    fprintf(stderr, "%s\n", why);
    exit(1);
}

static inline void *allocate(size_t bytes) {
    void *block = malloc(bytes);
    if (!block) fail("out of memory");
    return block;
}

/* The first argument: the run takes time in proportion to it. */
static inline int size_argument(int argc, char **argv) {
    if (argc < 2 || atoi(argv[1]) < 1) fail("the first argument is the size, 1 or more");
    return atoi(argv[1]);
}

/* Fills a buffer with lines of made-up words, a few of them common and most rare, as in prose. */
static inline void make_text(char *text, int length) {
    static const char *const syllables[] = {"an", "the", "ing", "er",  "on", "re",  "ti", "con", "ed", "st", "pro",
                                            "al", "ma",  "qu",  "ver", "is", "ght", "ly", "ou",  "de", "ex", "ck"};
    int at = 0, column = 0;
    while (at < length) {
        char word[40] = "";
        uint32_t rank = next_random() % (2u << next_random() % 13);
        if (next_random() % 40 == 0)
            sprintf(word, "%u.%02u", rank, next_random() % 100);
        else
            for (uint32_t digits = rank + 1; digits; digits /= 22) strcat(word, syllables[digits % 22]);
        if (column == 0 && word[0] >= 'a') word[0] -= 'a' - 'A';
        if (next_random() % 9 == 0) strcat(word, ",");
        column += strlen(word) + 1;
        strcat(word, column > 70 ? "\n" : " ");
        if (column > 70) column = 0;
        for (const char *c = word; *c && at < length; c++) text[at++] = *c;
    }
}

#endif
