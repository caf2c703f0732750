/* Loops that are hot enough to be compiled, on memory that moves under them. Each part prints a checksum. */
#define _GNU_SOURCE
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WORDS = 6000, BYTES = 1 << 16, MEBIBYTE = 1 << 20 };

static uint32_t *map(void *where, size_t length, int flags, int file) {
    void *memory = mmap(where, length, PROT_READ | PROT_WRITE, flags | (file < 0 ? MAP_ANONYMOUS : 0), file, 0);
    if (memory == MAP_FAILED) exit(1);
    return memory;
}

__attribute__((noipa)) static uint32_t stir(volatile uint32_t *to, volatile uint32_t *from, uint32_t sum) {
    for (int i = 0; i < WORDS; i++) {
        to[i] += sum + i;
        sum = sum * 31 + from[i];
    }
    return sum;
}

static void between_processes(void) {
    volatile uint32_t *words = map(NULL, BYTES, MAP_SHARED, -1), *turn = words + WORDS;
    int child = fork() == 0;
    uint32_t sum = 1;
    for (uint32_t round = child; round < 100; round += 2) {
        while (*turn != round) sched_yield();
        sum = stir(words, words, sum);
        __sync_fetch_and_add(turn, 1);
    }
    if (child) _exit(0);
    wait(NULL);
    printf("processes %08x\n", stir(words, words, sum));
}

static void mapped_twice(void) {
    int file = memfd_create("twice", 0);
    if (ftruncate(file, BYTES) != 0) exit(1);
    uint32_t *one = map(NULL, BYTES, MAP_SHARED, file), *other = map(NULL, BYTES, MAP_SHARED, file), sum = 1;
    for (int round = 0; round < 50; round++) sum = stir(other, one, stir(one, other, sum));
    munmap(other, BYTES);
    printf("twice %08x\n", stir(one, one, sum));
}

static void with_equal_low_bits(void) {
    uint32_t *one = map(NULL, BYTES, MAP_PRIVATE, -1), sum = stir(one, one, 1);
    uint32_t *other = map((void *)((uintptr_t)one ^ 0x80000000u), BYTES, MAP_PRIVATE, -1);
    for (int round = 0; round < 50; round++) sum = stir(other, one, stir(one, other, sum));
    printf("far %08x\n", sum);
}

static void wandering(void) {
    char *room = (char *)map(NULL, 128 * MEBIBYTE, MAP_PRIVATE, -1);
    uint32_t *kept = map(NULL, BYTES, MAP_PRIVATE, -1), sum = 1;
    for (int part = 0; part < 128; part++, room += MEBIBYTE) {
        for (int at = 0; at < MEBIBYTE; at += 4096) *(uint32_t *)(room + at) = part;
        sum = stir(kept, (uint32_t *)room, sum);
        munmap(room, MEBIBYTE);
    }
    printf("wandering %08x\n", stir(kept, kept, sum));
}

int main(void) {
    between_processes();
    mapped_twice();
    with_equal_low_bits();
    wandering();
    return 0;
}
