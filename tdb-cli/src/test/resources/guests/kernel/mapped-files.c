/* Mapped files and the calls on memory, in facts that hold on every Linux whatever its page size. */
#include "check.h"
#include <sys/file.h>
#include <sys/stat.h>

#define RW (PROT_READ | PROT_WRITE)
#define ANONYMOUS (MAP_PRIVATE | MAP_ANONYMOUS)
#define UNIT (1L << 16)

static int make(const char *name, long size) {
    int fd = open(name, O_RDWR | O_CREAT | O_TRUNC, 0600);
    ftruncate(fd, size);
    return fd;
}

static char *map(int fd, long size, int flags) { return mmap(NULL, size, RW, flags, fd, 0); }

static int byte_at(int fd, long offset) {
    char byte = -1;
    pread(fd, &byte, 1, offset);
    return byte;
}

static void one_file_many_ways(void) {
    int fd = make("many", 2 * UNIT);
    volatile char *shared = map(fd, 4 * UNIT, MAP_SHARED), *again = map(fd, UNIT, MAP_SHARED);
    volatile char *private = map(fd, 2 * UNIT, MAP_PRIVATE);
    SHOW(private[0]);
    shared[0] = 1;
    SHOW(again[0] + private[0] + byte_at(fd, 0));
    pwrite(fd, "\2", 1, 1);
    SHOW(shared[1] + private[1]);
    private[2] = 3;
    shared[1] = 4;
    SHOW(private[1] * 10 + shared[2]);
    pwrite(fd, "\5", 1, UNIT);
    SHOW(private[UNIT]);
    madvise((void *) private, UNIT, MADV_DONTNEED);
    SHOW(private[1] * 10 + private[2]);
    SHOW(pread(fd, (void *) shared + 8, 2, 0) + shared[9] + byte_at(fd, 9));
    SHOW(pwrite(fd, (void *) shared, 2, 16) + shared[17]);

    IN_CHILD("past the end", shared[2 * UNIT] = 1);
    FAILS(write(fd, (void *) shared + 2 * UNIT, 1));
    FAILS(madvise((void *) shared, 3 * UNIT, MADV_POPULATE_READ));
    ftruncate(fd, 3 * UNIT);
    SHOW(++shared[2 * UNIT]);
    ftruncate(fd, 10);
    SHOW(shared[9] * 10 + shared[17]);
    IN_CHILD("cut off", _exit(shared[UNIT]));
    IN_CHILD("cut off, private", _exit(private[UNIT]));
    shared[20] = 6;
    SHOW(msync((void *) shared, UNIT, MS_SYNC));
    SHOW(lseek(fd, 0, SEEK_END));
    IN_CHILD("a child that is killed", shared[3] = 7; raise(SIGKILL));
    SHOW(byte_at(fd, 3));
    close(open("many", O_WRONLY | O_TRUNC));
    IN_CHILD("emptied", _exit(again[0]));
}

static void other_processes(void) {
    int fd = make("other", UNIT);
    volatile char *shared = map(fd, UNIT, MAP_SHARED), *private = map(make("private", 9), 9, MAP_PRIVATE);
    shared[0] = 'a' + private[1];
    system("head -c 1 other; printf B | dd of=other bs=1 seek=1 conv=notrunc status=none; printf xyz 1<>private");
    shared[2] = 'c';
    printf(" %c %c %c\n", shared[1], byte_at(fd, 1), private[1]);

    /* Neither side of this is in a call when the other writes. */
    system("timeout 60 sh -c 'until head -c 4 other | grep -qaF c?; do :; done; printf aBc! 1<>other' >/dev/null 2>&1 &");
    shared[3] = '?';
    while (shared[3] != '!') {}
    puts("answered");
}

static void lifetimes(void) {
    int fd = make("life", 4 * UNIT), reader = open("life", O_RDONLY);
    char *seen = mmap(NULL, UNIT, PROT_READ, MAP_SHARED, reader, 0);
    FAILS(mprotect(seen, UNIT, RW));
    char *shared = map(open("life", O_RDWR | O_APPEND), UNIT, MAP_SHARED);
    shared = mremap(shared, UNIT, 4 * UNIT, MREMAP_MAYMOVE);
    shared[3 * UNIT] = shared[UNIT] = shared[0] = 8;
    FAILS(madvise(shared + UNIT, UNIT, MADV_REMOVE));
    FAILS(madvise(seen, UNIT, MADV_REMOVE));
    printf("%d %d %d %d\n", seen[0], shared[UNIT], byte_at(fd, UNIT), byte_at(fd, 3 * UNIT));
    mmap(shared, 4 * UNIT, RW, ANONYMOUS | MAP_FIXED, -1, 0);
    munmap(seen, UNIT);

    flock(fd, LOCK_EX);
    shared = map(fd, UNIT, MAP_SHARED);
    close(fd);
    unlink("life");
    FAILS(flock(reader, LOCK_SH | LOCK_NB));
    shared[1] = 9;
    munmap(shared, UNIT);
    FAILS(flock(reader, LOCK_SH | LOCK_NB));
    SHOW(byte_at(reader, 1));
}

static int one(void) { return 1; }
static int two(void) { return 2; }

/* Hot enough to be compiled, while the file changes under the code and under its data. */
static void hot(void) {
    int fd = make("hot", 2 * UNIT);
    int (*code)(void) = mmap(NULL, UNIT, PROT_READ | PROT_EXEC, MAP_SHARED, fd, 0);
    volatile char *shared = map(fd, 2 * UNIT, MAP_SHARED), *private = map(fd, 2 * UNIT, MAP_PRIVATE);
    long sum = 0;
    for (int round = 0; round < 100; round++) {
        pwrite(fd, round % 3 ? one : two, 64, 0);
        pwrite(fd, &(char){round}, 1, UNIT + round);
        __builtin___clear_cache((char *) code, (char *) code + 64);
        for (int i = 0; i < 1000; i++) sum += code() + private[UNIT + i] + shared[UNIT + 200 + i]++ % 2;
        if (round == 80) private[UNIT] = 1;
    }
    SHOW(sum);
}

static void seals(void) {
    int fd = memfd_create("sealed", MFD_ALLOW_SEALING);
    ftruncate(fd, UNIT);
    char *shared = map(fd, UNIT, MAP_SHARED);
    FAILS(fcntl(fd, F_ADD_SEALS, F_SEAL_WRITE));
    FAILS(fcntl(fd, F_ADD_SEALS, F_SEAL_FUTURE_WRITE));
    FAILS(map(fd, UNIT, MAP_SHARED));
    char *seen = mmap(NULL, UNIT, PROT_READ, MAP_SHARED, fd, 0);
    FAILS(mprotect(seen, UNIT, RW));
    munmap(seen, UNIT);
    shared[0] = 1;
    SHOW(byte_at(fd, 0));
    munmap(shared, UNIT);
    FAILS(fcntl(fd, F_ADD_SEALS, F_SEAL_WRITE));
    SHOW(++*map(fd, UNIT, MAP_PRIVATE));
}

static void advice(void) {
    char *p = mmap(NULL, 4 * UNIT, RW, ANONYMOUS, -1, 0), *shared = map(-1, UNIT, MAP_SHARED | MAP_ANONYMOUS);
    p[0] = p[UNIT] = p[2 * UNIT] = shared[0] = 1;
    madvise(p, UNIT, MADV_WIPEONFORK);
    madvise(p + UNIT, UNIT, MADV_DONTFORK);
    IN_CHILD("wiped", _exit(p[0] * 10 + p[2 * UNIT]));
    IN_CHILD("left out", _exit(p[UNIT]));
    madvise(p, 2 * UNIT, MADV_KEEPONFORK);
    madvise(p, 2 * UNIT, MADV_DOFORK);
    IN_CHILD("kept", _exit(p[0] + p[UNIT]));
    FAILS(madvise(shared, UNIT, MADV_WIPEONFORK));
    FAILS(madvise(shared, UNIT, MADV_FREE));
    FAILS(madvise(p, UNIT, MADV_REMOVE));
    SHOW(madvise(shared, UNIT, MADV_REMOVE) + shared[0]);

    char *moved = (char *) syscall(SYS_mremap, p, UNIT, UNIT, MREMAP_MAYMOVE | MREMAP_DONTUNMAP, NULL);
    SHOW(moved[0] * 10 + p[0]);
    mlock(p, 1);
    FAILS(msync(p, 1, MS_INVALIDATE));
    FAILS(madvise(p, 1, MADV_DONTNEED));
    munlock(p, 1);
    FAILS(msync(p, 1, MS_INVALIDATE));

    munmap(p + 3 * UNIT, UNIT);
    FAILS(madvise(p + 2 * UNIT, 2 * UNIT, MADV_DONTNEED));
    SHOW(p[2 * UNIT]);
    FAILS(mprotect(p + 2 * UNIT, 2 * UNIT, PROT_READ));
    IN_CHILD("protected up to the hole", p[2 * UNIT] = 1);
    FAILS(mremap(p + UNIT, 2 * UNIT, 9 * UNIT, MREMAP_MAYMOVE));
    FAILS(mprotect(p, UNIT, RW | PROT_GROWSDOWN));
}

static void arguments(void) {
    int fd = make("arguments", UNIT);
    FAILS(map(99, 0, MAP_PRIVATE));
    FAILS(map(fd, UNIT, MAP_SHARED_VALIDATE));
    FAILS(map(fd, UNIT, MAP_SHARED_VALIDATE | 0x800000));
    FAILS(map(-1, UNIT, MAP_SHARED_VALIDATE | MAP_ANONYMOUS));
    FAILS(map(fd, UNIT, MAP_PRIVATE | MAP_GROWSDOWN));
    FAILS(map(fd, UNIT, MAP_PRIVATE | MAP_HUGETLB));
    FAILS(mmap(NULL, UNIT, PROT_READ, MAP_PRIVATE, fd, getpagesize() / 2));
    FAILS(map(open("arguments", O_WRONLY), UNIT, MAP_PRIVATE));
    FAILS(map(open(".", O_RDONLY), UNIT, MAP_PRIVATE));
    FAILS(map(open("/proc/version", O_RDONLY), UNIT, MAP_PRIVATE) == MAP_FAILED && (errno = ENODEV));
}

int main(void) {
    setbuf(stdout, NULL);
    one_file_many_ways();
    other_processes();
    lifetimes();
    hot();
    seals();
    advice();
    arguments();
}
