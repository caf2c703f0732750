#include "check.h"
#include <sys/time.h>

static void describe(const char *name) {
    struct stat status;
    struct statx extended;
    if (lstat(name, &status) != 0 || statx(AT_FDCWD, name, AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS, &extended) != 0) {
        report(name, -1);
        return;
    }
    int folder = S_ISDIR(status.st_mode);
    printf("%s: mode %o, links %d, size %d, statx agrees %d\n", name, status.st_mode, folder ? 0 : (int) status.st_nlink,
           folder ? 0 : (int) status.st_size, extended.stx_ino == status.st_ino && extended.stx_mode == status.st_mode);
}

static void list(const char *folder) {
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count && i < 12; i++) printf(" %s:%d", entries[i]->d_name, entries[i]->d_type);
    printf(" (%d)\n", count);
}

static void errors(void) {
    char long_name[300] = "";
    SHOW(open("missing", O_RDONLY));
    SHOW(open("", O_RDONLY));
    SHOW(open("d/f", O_CREAT | O_EXCL, 0600));
    SHOW(open("d/f/x", O_RDONLY));
    SHOW(open("d/f/", O_RDONLY));
    SHOW(open("d/f", O_DIRECTORY));
    SHOW(open("d", O_WRONLY));
    SHOW(open("d/soft", O_NOFOLLOW));
    SHOW((symlink("loop", "loop"), open("loop", O_RDONLY)));
    SHOW(open(memset(long_name, 'n', 299), O_RDONLY));
    SHOW(open((char *) 8, O_RDONLY));
    SHOW(read(open("d", O_RDONLY), long_name, 1));
    SHOW(mkdir("d", 0777));
    SHOW(mkdir("missing/d", 0777));
    SHOW(rmdir("d"));
    SHOW(rmdir("d/f"));
    SHOW(rmdir("d/."));
    SHOW(unlink("d"));
    SHOW(unlink("d/f/"));
    SHOW(rename("d", "d/below"));
    SHOW(rename("d/f", "d"));
    SHOW(link("d/f", "d/hard"));
    SHOW(readlink("d/f", long_name, 9));
    SHOW(chdir("d/f"));
    SHOW(access("d/f", X_OK));
    SHOW(openat(99, "f", O_RDONLY));
    SHOW(getcwd(long_name, 2) ? 0 : -1);
}

void names(void) {
    char text[4096] = "";
    struct stat status;
    SHOW(mkdir("d/", 0777));
    int folder = open("d", O_DIRECTORY);
    umask(0);
    close(openat(folder, "f", O_CREAT | O_RDONLY, 0666));
    SHOW(umask(022));
    SHOW(linkat(folder, "f", AT_FDCWD, "d/hard", 0));
    SHOW(symlinkat("../d/f", folder, "soft"));
    SHOW(readlink("d/soft", text, 4));
    puts(text);
    SHOW(truncate("d/soft", 7));
    describe("d");
    describe("d/f");
    describe("d/soft");
    SHOW(chmod("d/soft", 0640));
    SHOW(chown("d/f", -1, getgid()));
    SHOW(utimensat(folder, "f", (struct timespec[]){{1000, 0}, {2000, 123456000}}, 0));
    SHOW(futimens(open("d/f", O_RDONLY), (struct timespec[]){{3000, 0}, {0, UTIME_OMIT}}));
    stat("d/hard", &status);
    printf("%o %ld %ld.%ld\n", status.st_mode, (long) status.st_atime, (long) status.st_mtime, status.st_mtim.tv_nsec);
    close(creat("stamp", 0600));
    utimes("stamp", (struct timeval[]){{1, 0}, {1, 0}});
    SHOW((close(creat("stamp", 0600)), stat("stamp", &status), status.st_mtime > 1));
    errors();

    close(make("d/caf\xe9 \xff%41", "latin"));
    SHOW(symlink("caf\xe9 \xff%41", "d/\xe2\x82\xac"));
    SHOW(readlink("d/\xe2\x82\xac", text, 100));
    READ(open("d/\xe2\x82\xac", O_RDONLY), 9);
    list("d");
    SHOW(renameat2(folder, "f", folder, "soft", RENAME_NOREPLACE));
    SHOW(renameat2(folder, "f", folder, "soft", RENAME_EXCHANGE));
    describe("d/f");

    SHOW(chdir("d"));
    SHOW(rename("../d", "../moved"));
    puts(strrchr(getcwd(text, sizeof text), '/'));
    SHOW(faccessat(folder, "hard", R_OK, 0));
    puts(strrchr(realpath("../moved/./hard", text), '/'));
    SHOW(chdir(".."));
    SHOW(fstatat(open("moved/hard", O_PATH), "", &status, AT_EMPTY_PATH) + status.st_size);

    mkdir("many", 0700);
    for (int i = 0; i < 300; i++) {
        sprintf(text, "many/%0150d", i);
        close(creat(text, 0600));
    }
    DIR *stream = opendir("many");
    int count = 0;
    for (struct dirent *entry; (entry = readdir(stream));) count += unlinkat(dirfd(stream), entry->d_name, 0) == 0;
    SHOW(count);
    SHOW(unlinkat(AT_FDCWD, "many", AT_REMOVEDIR));
    FILE *scratch = tmpfile();
    SHOW(fputs("kept", scratch) >= 0 && fseek(scratch, 0, SEEK_SET) == 0);
    puts(fgets(text, 9, scratch));
}
