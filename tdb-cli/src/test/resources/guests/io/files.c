#include "check.h"
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <sys/statvfs.h>

static void transfers(void) {
    int file = SHOW(make("a", "hello, world"));
    char one[4] = "", two[8] = "";
    struct iovec parts[] = {{one, 3}, {NULL, 0}, {two, 7}};
    struct stat status;
    SHOW(readv(file, parts, 3));
    printf("%s|%s\n", one, two);
    int same = dup(file);
    READ(same, 100);
    READ(file, 100);
    SHOW(pwrite(file, "HE", 2, 0));
    SHOW(preadv(file, parts, 1, 1));
    puts(one);
    SHOW(lseek(file, -100, SEEK_CUR));
    SHOW(lseek(file, 5000000000LL, SEEK_SET));
    SHOW(write(file, "x", 1));
    SHOW((fstat(file, &status), status.st_size));
    SHOW(ftruncate(file, 4));
    SHOW(ftruncate(file, 6));
    SHOW(lseek(file, 0, SEEK_END));
    SHOW(posix_fallocate(file, 0, 9));
    SHOW(posix_fadvise(file, 70, 80, POSIX_FADV_NOREUSE));
    SHOW(posix_fadvise(file, 0, 0, 99) == EINVAL);
    SHOW(fsync(file));
    int appending = open("a", O_WRONLY | O_APPEND);
    SHOW(writev(appending, parts, 3));
    SHOW(lseek(appending, 0, SEEK_CUR));
    SHOW(read(appending, one, 1));
    SHOW(fcntl(appending, F_GETFL) & O_APPEND ? 1 : 0);
    SHOW(unlink("a"));
    SHOW(pread(file, two, 4, 9));
    SHOW((fstat(file, &status), status.st_nlink + status.st_size));
    SHOW(pread(file, (void *) 8, 4, 0));
    SHOW(write(99, "x", 1));
    SHOW(dup2(file, 40));
    SHOW(dup3(file, file, 0));
    SHOW(fcntl(file, F_DUPFD_CLOEXEC, 40));
    SHOW(fcntl(41, F_GETFD));
    static char large[3 << 20];
    memset(large, 'z', sizeof large);
    SHOW(pwrite(file, large, sizeof large, 0));
    SHOW(pread(file, large, sizeof large, 1));
}

static void devices(void) {
    char bytes[8] = "x";
    SHOW(write(open("/dev/null", O_WRONLY | O_TRUNC), "abc", 3));
    READ(open("/dev/null", O_RDONLY), 5);
    SHOW(read(open("/dev/zero", O_RDONLY), bytes, 8) + bytes[0]);
    SHOW(read(open("/dev/urandom", O_RDONLY), bytes, 8));
    SHOW(write(open("/dev/full", O_WRONLY), "abc", 3));
    SHOW(isatty(open("/dev/null", O_RDONLY)));
    struct statvfs space;
    SHOW(statvfs(".", &space) == 0 && space.f_blocks > 0);
}

static void copies(void) {
    int from = make("from", "0123456789"), to = make("to", "");
    off_t offset = 2;
    SHOW(sendfile(to, from, &offset, 3));
    SHOW(offset);
    SHOW(sendfile(to, from, NULL, 4));
    SHOW(copy_file_range(from, NULL, to, NULL, 100, 0));
    lseek(to, 0, SEEK_SET);
    READ(to, 100);
}

static void mappings(void) {
    int file = make("mapped", "abcdef");
    char *shared = mmap(NULL, 6, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    char *again = mmap(NULL, 6, PROT_READ, MAP_SHARED, open("mapped", O_RDONLY), 0);
    char *private = mmap(NULL, 6, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0);
    private[0] = 'p';
    shared[1] = 'B';
    pwrite(file, "C", 1, 2);
    CHILD(shared[3] = 'D');
    reap();
    printf("%s %s %c\n", shared, again, private[0]);
    READ(file, 100);
    SHOW(ftruncate(file, 1 << 17));
    char *grown = mmap(NULL, 1 << 16, PROT_READ | PROT_WRITE, MAP_SHARED, file, 1 << 16);
    strcpy(grown, "far");
    munmap(grown, 1 << 16);
    munmap(shared, 6);
    munmap(again, 6);
    SHOW(system("head -c 6 mapped; tail -c 65536 mapped | head -c 3"));
    SHOW(mmap(NULL, 6, PROT_WRITE, MAP_SHARED, open("mapped", O_RDONLY), 0));
    CHILD(signal(SIGBUS, SIG_DFL); _exit(((char *) mmap(NULL, 1 << 20, PROT_READ, MAP_SHARED, file, 0))[1 << 19]));
    reap();

    int memory = memfd_create("m", MFD_ALLOW_SEALING);
    put(memory, "sealed");
    SHOW(fcntl(memory, F_ADD_SEALS, F_SEAL_GROW | F_SEAL_SHRINK));
    SHOW(ftruncate(memory, 1));
    SHOW(write(memory, "x", 1));
    puts(mmap(NULL, 6, PROT_READ, MAP_SHARED, memory, 0));
}

static void locks(void) {
    int file = make("locked", "0123456789");
    struct flock lock = {.l_type = F_WRLCK, .l_start = 2, .l_len = 6}, hole = {.l_type = F_UNLCK, .l_start = 4, .l_len = 1};
    SHOW(fcntl(file, F_SETLK, &lock));
    SHOW(fcntl(file, F_SETLK, &hole));
    SHOW(flock(file, LOCK_EX));
    CHILD(
        SHOW(fcntl(file, F_SETLK, &lock));
        hole.l_type = F_RDLCK;
        SHOW(fcntl(file, F_SETLK, &hole));
        fcntl(file, F_GETLK, &lock);
        printf("held: %d %d %d\n", (int) lock.l_start, (int) lock.l_len, lock.l_pid == getppid());
        SHOW(flock(open("locked", O_RDONLY), LOCK_SH | LOCK_NB)));
    reap();
    CHILD(_exit(fcntl(file, F_SETLKW, &lock)));
    usleep(10000);
    close(open("locked", O_RDONLY));
    reap();
}

static void limits(void) {
    CHILD(
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, 4});
        int file = make("small", "");
        _exit(write(file, "123456", 6) == 4 ? write(file, "7", 1) : 1));
    reap();
    CHILD(
        close_range(3, ~0U, 0);
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){4, 4});
        SHOW(dup(0));
        SHOW(open("small", O_RDONLY)));
    reap();
}

void files(void) {
    transfers();
    devices();
    copies();
    mappings();
    locks();
    limits();
}
