/* A program that replaces the C library's allocator, for the library too. */
#include <stddef.h>
#include <string.h>

#define APART __attribute__((noipa))

static _Alignas(16) char pool[1 << 20];
static size_t used;
static char *volatile kept;

APART void *malloc(size_t size) { return pool + (used += (size + 15) & -16) - ((size + 15) & -16); }

APART void free(void *block) {}

APART void *calloc(size_t count, size_t size) { return malloc(count * size); }

APART void *realloc(void *block, size_t size) { return block ? memmove(malloc(size), block, size) : malloc(size); }

int main(void) {
    kept = strdup("seven..");
    ((volatile long *)kept)[8 / sizeof(long)] = 1; /* expect Invalid write */
    free(kept);
    return ((volatile int *)kept)[0] & 0; /* expect Invalid read */
}
