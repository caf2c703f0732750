/* Odd and wrong arguments to the calls on files. */
#include "check.h"
#include <sys/file.h>
#include <sys/sendfile.h>
#include <sys/statfs.h>
#include <sys/syscall.h>

#define WILD ((void *) 8)

static int file, reader, writer, appender, folder, bare, ends[2];
static char buffer[4096];
static struct iovec vector = {buffer, 4};

static void transfers(void) {
    off_t zero = 0, two = 2;
    SHOW(read(folder, buffer, 1));
    SHOW(read(folder, buffer, 0));
    SHOW(read(writer, buffer, 0));
    SHOW(read(bare, buffer, 1));
    SHOW(write(reader, buffer, 0));
    SHOW(write(file, WILD, 1));
    SHOW(pread(file, buffer, 1, -1));
    SHOW(pread(ends[0], buffer, 0, 0));
    SHOW(pwrite(ends[1], buffer, 0, 0));
    SHOW(readv(file, &vector, -1));
    SHOW(readv(file, &vector, 1025));
    SHOW(readv(file, WILD, 1));
    SHOW(preadv2(file, &vector, 1, -2, 0));
    SHOW(preadv2(file, &vector, 1, 0, 1 << 20));
    SHOW(preadv2(ends[0], &vector, 1, -1, RWF_NOWAIT));
    SHOW(lseek(file, -1, SEEK_SET));
    SHOW(lseek(file, 0, 9));
    SHOW(lseek(ends[0], 0, SEEK_CUR));
    SHOW(lseek(file, -1, SEEK_DATA));
    SHOW(sendfile(appender, reader, NULL, 1));
    SHOW(sendfile(reader, reader, NULL, 1));
    SHOW(sendfile(writer, writer, NULL, 1));
    SHOW(sendfile(writer, reader, &(off_t){-1}, 1));
    SHOW(copy_file_range(reader, &zero, writer, &two, 4, 0));
    SHOW(copy_file_range(reader, NULL, appender, NULL, 1, 0));
    SHOW(copy_file_range(reader, NULL, folder, NULL, 1, 0));
    SHOW(copy_file_range(reader, NULL, ends[1], NULL, 1, 0));
    SHOW(copy_file_range(reader, NULL, open("/dev/null", O_WRONLY), NULL, 1, 0));
    SHOW(copy_file_range(reader, NULL, writer, NULL, 1, 1));
    SHOW(splice(reader, NULL, writer, NULL, 1, 0));
    SHOW(splice(reader, NULL, ends[1], &zero, 1, 0));
    SHOW(splice(ends[0], NULL, appender, NULL, 1, 0));
    SHOW(splice(reader, NULL, ends[1], NULL, 1, 64));
    SHOW(tee(ends[0], ends[1], 1, 0));
    SHOW(tee(reader, ends[1], 1, 0));
    SHOW(vmsplice(file, &vector, 1, 0));
    SHOW(vmsplice(ends[1], &vector, 1, 64));
}

static void hints(void) {
    SHOW(posix_fadvise(file, 0, -1, POSIX_FADV_NORMAL) == EINVAL);
    SHOW(posix_fadvise(file, 0, 0, 99) == EINVAL);
    SHOW(posix_fadvise(ends[0], 0, 0, POSIX_FADV_NORMAL) == ESPIPE);
    SHOW(sync_file_range(file, 0, 0, 8));
    SHOW(sync_file_range(file, -1, 1, 0));
    SHOW(sync_file_range(file, 1, -1, 0));
    SHOW(sync_file_range(ends[0], 0, 0, 0));
    SHOW(readahead(writer, 0, 1));
    SHOW(readahead(ends[0], 0, 1));
    SHOW(readahead(folder, 0, 1));
    SHOW(fsync(ends[0]));
    SHOW(fsync(bare));
    SHOW(fsync(open("/dev/null", O_WRONLY)));
    SHOW(syncfs(-1));
    SHOW(fallocate(file, 0, -1, 1));
    SHOW(fallocate(file, 0, 0, 0));
    SHOW(fallocate(reader, 0, 0, 1));
    SHOW(fallocate(ends[1], 0, 0, 1));
    SHOW(fallocate(file, FALLOC_FL_PUNCH_HOLE, 0, 1));
    SHOW(ftruncate(reader, 0));
    SHOW(ftruncate(file, -1));
    SHOW(ftruncate(ends[1], 0));
    SHOW(truncate(".", 0));
    SHOW(truncate("/dev/null", 0));
}

static void naming(void) {
    struct stat status;
    struct statx more;
    memset(buffer, 'n', 300);
    SHOW(open(buffer, O_RDONLY));
    SHOW(open("", O_RDONLY));
    SHOW(open(WILD, O_RDONLY));
    SHOW(open("file/", O_RDONLY));
    SHOW(open("file", O_RDONLY | O_DIRECTORY));
    SHOW(open(".", O_WRONLY));
    SHOW(open(".", O_RDONLY | O_CREAT, 0600));
    SHOW(open(".", O_RDONLY | O_TMPFILE, 0600));
    SHOW(open("new/", O_WRONLY | O_CREAT, 0600));
    SHOW(openat(file, "x", O_RDONLY));
    SHOW(openat(-1, "x", O_RDONLY));
    symlink("loop", "loop");
    SHOW(open("loop", O_RDONLY));
    SHOW(open("loop", O_RDONLY | O_NOFOLLOW));
    close(make("emptied", "text"));
    SHOW(lseek(open("emptied", O_RDONLY | O_TRUNC), 0, SEEK_END));
    mkfifo("lonely", 0600);
    SHOW(open("lonely", O_WRONLY | O_NONBLOCK));
    SHOW(truncate("lonely", 0));
    SHOW(fstatat(AT_FDCWD, "file", &status, 1));
    SHOW(fstatat(AT_FDCWD, "", &status, 0));
    SHOW(statx(AT_FDCWD, "file", AT_STATX_FORCE_SYNC | AT_STATX_DONT_SYNC, 0, &more));
    SHOW(statx(AT_FDCWD, "file", 0, STATX__RESERVED, &more));
    SHOW(statx(AT_FDCWD, "file", 0, 0, WILD));
    SHOW(access("file", 8));
    SHOW(readlink("file", buffer, 9));
    SHOW(readlink("loop", buffer, 0));
    SHOW(mknod("node", S_IFDIR, 0));
    SHOW(mknod("node", S_IFMT, 0));
    SHOW(mkdir(".", 0700));
    SHOW(rmdir("."));
    SHOW(rmdir("file"));
    SHOW(unlink("."));
    SHOW(unlinkat(AT_FDCWD, "file", 1));
    SHOW(link(".", "x"));
    SHOW(linkat(AT_FDCWD, "file", AT_FDCWD, "x", 1));
    SHOW(symlink("", "x"));
    SHOW(renameat2(AT_FDCWD, "file", AT_FDCWD, "loop", RENAME_NOREPLACE));
    SHOW(renameat2(AT_FDCWD, "file", AT_FDCWD, "x", RENAME_EXCHANGE));
    SHOW(renameat2(AT_FDCWD, "file", AT_FDCWD, "loop", RENAME_EXCHANGE | RENAME_NOREPLACE));
    SHOW(renameat2(AT_FDCWD, "file", AT_FDCWD, "x", 8));
    SHOW(fchmod(bare, 0600));
    SHOW(fchownat(AT_FDCWD, "file", -1, -1, 1));
    SHOW(utimensat(AT_FDCWD, "file", (struct timespec[]){{0, -1}, {0, 0}}, 0));
    SHOW(utimensat(AT_FDCWD, "file", NULL, 1));
    SHOW(futimens(bare, NULL));
    SHOW(chdir("file"));
    SHOW(fchdir(file));
    SHOW(fchdir(ends[0]));
    SHOW(syscall(SYS_getcwd, buffer, 1));
    SHOW(syscall(SYS_getdents64, file, buffer, 99));
    SHOW(syscall(SYS_getdents64, folder, buffer, 1));
    SHOW(syscall(SYS_getdents64, folder, WILD, 99));
    mkdir("gone", 0700);
    int gone = open("gone", O_RDONLY);
    rmdir("gone");
    SHOW(syscall(SYS_getdents64, gone, buffer, 999));
}

static void controls(void) {
    SHOW(dup3(file, file, 0));
    SHOW(dup3(file, 40, 1));
    SHOW(dup2(file, -1));
    SHOW(fcntl(file, F_DUPFD, -1));
    SHOW(fcntl(file, 9999));
    SHOW(fcntl(bare, F_SETFL, 0));
    SHOW(fcntl(file, F_GETPIPE_SZ));
    SHOW(fcntl(file, F_GET_SEALS));
    SHOW(fcntl(file, F_SETSIG, 999));
    SHOW(fcntl(file, F_SETOWN, 0x3ffffff));
    SHOW(fcntl(file, F_SETOWN_EX, &(struct f_owner_ex){9, 0}));
    SHOW(fcntl(file, F_SETLEASE, 99));
    SHOW(fcntl(file, F_SETLK, WILD));
    SHOW(fcntl(file, F_SETLK, &(struct flock){.l_type = 99}));
    SHOW(fcntl(file, F_SETLK, &(struct flock){.l_type = F_RDLCK, .l_start = -1}));
    SHOW(fcntl(file, F_SETLK, &(struct flock){.l_type = F_RDLCK, .l_start = 9, .l_len = INT64_MAX}));
    SHOW(fcntl(reader, F_SETLK, &(struct flock){.l_type = F_WRLCK}));
    SHOW(fcntl(file, F_OFD_SETLK, &(struct flock){.l_type = F_RDLCK, .l_pid = 1}));
    SHOW(flock(file, 0));
    SHOW(flock(bare, LOCK_SH));
    SHOW(ioctl(file, TIOCGWINSZ, buffer));
    SHOW(ioctl(file, FIONREAD, WILD));
    SHOW(ioctl(folder, FIONREAD, buffer));
    SHOW(ioctl(bare, FIOCLEX));
    SHOW(pipe2(ends, O_APPEND));
    SHOW(pipe2(WILD, 0));
    SHOW(memfd_create("m", 0x100));
    SHOW(close_range(9, 8, 0));
}

void refusals(void) {
    file = make("file", "0123456789");
    reader = open("file", O_RDONLY), writer = open("file", O_WRONLY), appender = open("file", O_WRONLY | O_APPEND);
    folder = open(".", O_RDONLY), bare = open("file", O_PATH);
    pipe(ends);
    transfers(), hints(), naming(), controls();
}
