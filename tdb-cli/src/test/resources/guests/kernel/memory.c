#include "check.h"
#include <sys/shm.h>

#define RW (PROT_READ | PROT_WRITE)
#define ANONYMOUS (MAP_PRIVATE | MAP_ANONYMOUS)

static long page;

static long descend(long depth) {
    volatile long here = depth;
    return depth == 0 ? 0 : descend(depth - 1) + (here & 1);
}

static void heap(void) {
    char *start = sbrk(0);
    SHOW(sbrk(3 * page) == start);
    start[2 * page] = 1;
    sbrk(-3 * page);
    sbrk(3 * page);
    SHOW(start[2 * page]);
    char *big = malloc(4 << 20);
    big[(4 << 20) - 1] = 5;
    big = realloc(big, 40 << 20);
    SHOW(big[(4 << 20) - 1]);
    free(big);
}

static void anonymous(void) {
    volatile char *p = mmap(NULL, 4 * page, RW, ANONYMOUS, -1, 0);
    char *q = (char *) p;
    p[0] = 1, p[page] = 2, p[3 * page] = 4;
    FAILS(mprotect(q + page, page, PROT_READ));
    IN_CHILD("write to read-only", p[page] = 0);
    FAILS(munmap(q + 2 * page, page));
    IN_CHILD("read of a hole", (void) p[2 * page]);
    FAILS(mprotect(q, 4 * page, PROT_READ));
    FAILS(mprotect(q + 1, page, PROT_READ));
    mprotect(q, 2 * page, RW);
    FAILS(mmap(q, page, RW, ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0));
    FAILS(mmap(NULL, 0, RW, ANONYMOUS, -1, 0));
    FAILS(mmap(NULL, -page, RW, ANONYMOUS, -1, 0));
    FAILS(mmap(NULL, page, RW, MAP_PRIVATE, 99, 0));
    FAILS(mremap(q, 2 * page, 5 * page, 0));
    p = q = mremap(q, 2 * page, 64 * page, MREMAP_MAYMOVE);
    SHOW(p[0] + 10 * p[page] + 100 * p[63 * page]);
    FAILS(madvise(q, page, MADV_DONTNEED));
    SHOW(p[0] + 10 * p[page]);
    SHOW(mmap(q + page, page, RW, ANONYMOUS | MAP_FIXED, -1, 0) == q + page && p[page] == 0);
    IN_CHILD("private after fork", p[0] = 9);
    SHOW(p[0]);
    FAILS(msync(q, page, MS_SYNC | MS_ASYNC));
    FAILS(madvise(q, page, 0x2000)); /* MCL_CURRENT, and no advice. */
    FAILS(mprotect(q, page, RW | PROT_GROWSUP));
    FAILS(mlockall(0));
    FAILS(mlockall(MCL_ONFAULT));
    FAILS(mlock2(q, page, 2));
    FAILS(syscall(SYS_write, 1, 8L, 1L));
}

static void shared(void) {
    int *counter = mmap(NULL, page, RW, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    IN_CHILD("shared after fork", *counter = 42);
    SHOW(*counter);

    int fd = fileno(tmpfile());
    ftruncate(fd, page);
    char *file = mmap(NULL, 2 * page, RW, MAP_SHARED, fd, 0), seen[8] = "";
    strcpy(file, "mapped");
    msync(file, page, MS_SYNC);
    pread(fd, seen, 6, 0);
    char *copy = mmap(NULL, page, RW, MAP_PRIVATE, fd, 0);
    copy[0] = 'z';
    printf("%s %s %s\n", seen, file, copy);
    IN_CHILD("past the end of a file", file[page] = 1);

    int id = shmget(IPC_PRIVATE, 10000, 0600);
    int *one = shmat(id, NULL, 0), *two = shmat(id, NULL, SHM_RDONLY);
    IN_CHILD("segment after fork", one[2000] = 77);
    struct shmid_ds status;
    shmctl(id, IPC_STAT, &status);
    SHOW(two[2000] + status.shm_segsz * 100 + status.shm_nattch * 10000000);
    SHOW(status.shm_cpid == getpid() && status.shm_lpid != 0);
    FAILS(shmat(id, NULL, SHM_REMAP));
    status.shm_perm.gid++;
    FAILS(shmctl(id, IPC_SET, &status));
    FAILS(shmctl(id, IPC_RMID, NULL));
    shmctl(id, IPC_STAT, &status);
    SHOW(status.shm_perm.mode == (SHM_DEST | 0600));
    SHOW(status.shm_perm.gid - status.shm_perm.cgid);
    FAILS(shmdt(one) + shmdt(two));
    FAILS(shmat(id, NULL, 0));
}

void memory_family(void) {
    page = sysconf(_SC_PAGESIZE);
    heap();
    anonymous();
    shared();
    SHOW(descend(100000));
    IN_CHILD("stack overflow", descend(-1));
    IN_CHILD("address space limit", setrlimit(RLIMIT_AS, &(struct rlimit){200 << 20, 200 << 20});
             _exit(!malloc(300 << 20) && malloc(20 << 20)));
}
