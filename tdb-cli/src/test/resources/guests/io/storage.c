/* Holes, extended attributes, temporary files, times, and what statx and statfs tell. */
#include "check.h"
#include <sys/resource.h>
#include <sys/statfs.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>

static void holes(void) {
    struct stat status;
    int file = make("sparse", "head");
    SHOW(pwrite(file, "tail", 4, 32 << 20));
    fstat(file, &status);
    SHOW(status.st_blocks < 2048);
    SHOW(lseek(file, 0, SEEK_HOLE) < 32 << 20);
    SHOW(lseek(file, 8 << 20, SEEK_DATA));
    SHOW(lseek(file, 0, SEEK_CUR));
    SHOW(lseek(file, 64 << 20, SEEK_DATA));
    SHOW(fallocate(file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, 2));
    char bytes[4];
    pread(file, bytes, 4, 0);
    SHOW(memcmp(bytes, "\0\0ad", 4));
    SHOW(fallocate(file, FALLOC_FL_KEEP_SIZE, 1 << 20, 2 << 20));
    fstat(file, &status);
    SHOW(status.st_blocks >= 4096);
    SHOW(status.st_size);
}

static void attributes(void) {
    char value[16] = "";
    int file = make("marked", "");
    SHOW(setxattr("marked", "user.colour", "green", 5, XATTR_CREATE));
    SHOW(setxattr("marked", "user.colour", "red", 3, XATTR_CREATE));
    SHOW(fsetxattr(file, "user.shape", "", 0, XATTR_REPLACE));
    SHOW(getxattr("marked", "user.colour", NULL, 0));
    SHOW(getxattr("marked", "user.colour", value, 2));
    SHOW(fgetxattr(file, "user.colour", value, sizeof value));
    puts(value);
    SHOW(flistxattr(file, value, sizeof value));
    puts(value);
    symlink("marked", "to marked");
    SHOW(lgetxattr("to marked", "user.colour", value, sizeof value));
    SHOW(getxattr("marked", "", value, sizeof value));
    SHOW(setxattr("marked", "user.x", value, 1, 4));
    SHOW(removexattr("to marked", "user.colour"));
    SHOW(fremovexattr(file, "user.colour"));
}

static void temporary(void) {
    char path[40];
    struct stat named, open_;
    int file = open(".", O_TMPFILE | O_WRONLY, 0200);
    put(file, "12");
    sprintf(path, "/proc/self/fd/%d", file);
    SHOW(linkat(AT_FDCWD, path, AT_FDCWD, "named", AT_SYMLINK_FOLLOW));
    put(file, "34");
    stat("named", &named), fstat(file, &open_);
    SHOW(named.st_size);
    SHOW(named.st_ino == open_.st_ino);
    sprintf(path, "/proc/self/fd/%d", open(".", O_TMPFILE | O_RDWR | O_EXCL, 0600));
    SHOW(linkat(AT_FDCWD, path, AT_FDCWD, "never", AT_SYMLINK_FOLLOW));
}

static void times(void) {
    struct stat status;
    int file = open("unreadable", O_WRONLY | O_CREAT, 0200);
    SHOW(futimens(file, (struct timespec[]){{10, 0}, {-20, 7}}));
    SHOW(utimensat(AT_FDCWD, "unreadable", (struct timespec[]){{30, 0}, {0, UTIME_OMIT}}, 0));
    stat("unreadable", &status);
    printf("%lld %lld.%ld\n", (long long) status.st_atime, (long long) status.st_mtime, status.st_mtim.tv_nsec);
    mkfifo("dated fifo", 0600);
    SHOW(utimensat(AT_FDCWD, "dated fifo", (struct timespec[]){{1, 0}, {2, 0}}, 0));
    SHOW(utimensat(AT_FDCWD, "/dev/null", NULL, 0));
    SHOW(utimensat(AT_FDCWD, "missing", (struct timespec[]){{0, UTIME_OMIT}, {0, UTIME_OMIT}}, 0));
}

static void descriptions(void) {
    struct statx status;
    struct statfs space;
    SHOW(statx(AT_FDCWD, "marked", 0, STATX_BTIME | STATX_BASIC_STATS, &status));
    SHOW(status.stx_mask & STATX_BTIME ? status.stx_btime.tv_sec > 1000000000 : 2);
    SHOW(status.stx_attributes_mask);
    SHOW(statfs(".", &space));
    printf("%lx %ld %d\n", (unsigned long) space.f_type & 0xffffffff, (long) space.f_namelen, space.f_files > 0);
    statfs("/proc/self/status", &space);
    SHOW(space.f_type);
    SHOW(mknod("socket node", S_IFSOCK | 0600, 0));
    SHOW(mknod("device", S_IFCHR | 0600, makedev(1, 3)));
}

static void flushes(void) {
    int file = make("flushed", "abc"), folder = open(".", O_RDONLY);
    char text[8] = "";
    SHOW(fsync(folder));
    SHOW(sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE));
    SHOW(syncfs(memfd_create("small", 0)));
    SHOW(pwritev2(file, &(struct iovec){"d", 1}, 1, 0, RWF_APPEND | RWF_DSYNC));
    SHOW(preadv2(file, &(struct iovec){text, 7}, 1, -1, RWF_HIPRI));
    puts(text);
    CHILD(signal(SIGXFSZ, SIG_IGN); setrlimit(RLIMIT_FSIZE, &(struct rlimit){6, 6});
          int some = pwrite(file, "efgh", 4, 4), none = pwrite(file, "i", 1, 6);
          _exit(some == 2 && none == -1 && errno == EFBIG));
    reap();
}

void storage(void) {
    holes(), attributes(), temporary(), times(), descriptions(), flushes();
}
