/* Changes one word in every way that is no store. */
#define _GNU_SOURCE
#include <sys/mman.h>
#include <sys/shm.h>
#include <unistd.h>

#define SIZE 65536
#define RW (PROT_READ | PROT_WRITE)

int *word, *heap;

static int *map(void *at, int flags) {
    return mmap(at, SIZE, RW, MAP_ANONYMOUS | flags, -1, 0);
}

int main(void) {
    int segment = shmget(IPC_PRIVATE, SIZE, 0600);
    int *shared = shmat(segment, 0, 0), *other = map(0, MAP_PRIVATE);
    shmctl(segment, IPC_RMID, 0);
    word = map(0, MAP_SHARED);
    heap = (int *)((char *)sbrk(2 * SIZE) + SIZE);
    *word = 1, *other = 2, *shared = 3, *heap = 4;
    madvise(word, SIZE, MADV_REMOVE); /* watched from here */
    map(word, MAP_PRIVATE | MAP_FIXED); /* zero stays zero */
    mremap(other, SIZE, SIZE, MREMAP_MAYMOVE | MREMAP_FIXED, word);
    madvise(word, SIZE, MADV_DONTNEED);
    munmap(word, SIZE);
    shmat(segment, word, 0);
    shmdt(word);
    map(word, MAP_PRIVATE | MAP_FIXED);
    sbrk(-2 * SIZE);
    return 0;
}
