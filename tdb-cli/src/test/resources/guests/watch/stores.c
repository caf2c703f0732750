/* One function for each way of writing to watched memory. Each calls ready() when gdb should set its watchpoints. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PAGE 8192

void ready(void) {}

union {
    struct { int32_t low, field; } parts;
    volatile uint64_t whole;
} pair;

void wide(void) {
    ready();
    pair.parts.low = 7;
    pair.whole = 0;                  /* changes only the neighbour */
    pair.whole = 0x0000000500000005; /* wide */
}

int32_t pages[2 * PAGE / 4] __attribute__((aligned(PAGE)));

/* Both kernels complete these misaligned stores. */
void crossing(void) {
    uint64_t bits = 0x0000000900000009;
    ready();
#ifdef __alpha__
    asm volatile("stq %0, 0(%1)\nafter_crossing:" ::"r"(bits), "r"(&pages[PAGE / 4 - 1]) : "memory");
#else
    asm volatile("ldd [%0], %%f2\nstd %%f2, [%1]\nafter_crossing:" ::"r"(&bits), "r"(&pages[PAGE / 4 - 1])
                 : "memory", "f2", "f3");
#endif
}

int counter = 10;

void atomics(void) {
    ready();
    __sync_val_compare_and_swap(&counter, 99, 1); /* fails */
    __sync_fetch_and_add(&counter, 5);
    __sync_val_compare_and_swap(&counter, 15, 20);
    __sync_lock_test_and_set(&counter, 30);
}

int32_t line[16] __attribute__((aligned(64))), pattern[16] __attribute__((aligned(64))) = {[11] = 44};

void block(void) {
    ready();
#ifdef __alpha__
    memcpy(line, pattern, sizeof line);
#else
    asm volatile("ldda [%0] 0xf0, %%f32\nmembar #Sync\nstda %%f32, [%1] 0xf0\nafter_block: membar #Sync" ::"r"(pattern),
                 "r"(line)
                 : "memory");
#endif
}

/* Without BWX, Alpha writes all eight of these to change one. */
volatile uint8_t bytes[8] __attribute__((aligned(8)));

void neighbours(void) {
    ready();
    bytes[2] = 1;
    bytes[4] = 2;
    bytes[3] = 65; /* the byte */
}

int delayed;

void delay_slot(void) {
    ready();
#ifdef __alpha__
    asm volatile("stl %0, 0(%1)\nafter_slot:" ::"r"(3), "r"(&delayed) : "memory");
#else
    asm volatile("cmp %%g0, 0\nbne,a after_slot\nst %2, [%1]\n"
                 "be after_slot\nst %0, [%1]\nnop\nafter_slot:" ::"r"(3),
                 "r"(&delayed), "r"(99)
                 : "memory", "cc");
#endif
}

char buffer[16];

void from_read(void) {
    int ends[2];
    if (pipe(ends) != 0 || write(ends[1], "hello, world", 12) != 12) _exit(2);
    ready();
    if (read(ends[0], buffer, sizeof buffer) != 12) _exit(3);
}

int shared;

void *worker(void *unused) {
    shared = 77;
    return unused;
}

void other_thread(void) {
    pthread_t thread;
    ready();
    pthread_create(&thread, NULL, worker, NULL);
    pthread_join(thread, NULL);
}

void bump(int *where) { *where += 1; }

int scoped(void) {
    int local = 1;
    ready();
    bump(&local);
    return local;
}

struct { int value; char gap[500]; } slots[64];

void many(void) {
    ready();
    for (int i = 0; i < 64; i++) {
        slots[i].gap[0] = 1;
        slots[i * 37 % 64].value = 100 + i;
    }
}

int large[1 << 18];

void large_array(void) {
    ready();
    for (int i = 0; i < 1 << 18; i += 64) large[i] = 0;
    large[200000] = 8;
}

int first = 1, second = 2, *pointer = &first;

void indirect(void) {
    ready();
    first = 3;
    pointer = &second;
    first = 4;
    second = 5;
}

volatile int touched = 6;

int reads(void) {
    ready();
    int copy = touched; /* the read */
    touched = copy;     /* the silent write */
    return copy;
}

int main(void) {
    wide();
    crossing();
    atomics();
    block();
    neighbours();
    delay_slot();
    from_read();
    other_thread();
    scoped();
    many();
    large_array();
    indirect();
    reads();
    printf("%d %s %d\n", counter, buffer, shared);
    return 0;
}
