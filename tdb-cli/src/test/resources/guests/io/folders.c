/* A folder is a thing, not a path: at any depth, and whoever renames it. */
#include "check.h"

static void deep(void) {
    char name[251] = "";
    int top = open(".", O_PATH), depth = 0;
    memset(name, 'x', 250);
    while (depth < 40 && mkdir(name, 0700) == 0 && chdir(name) == 0) depth++;
    SHOW(depth);
    close(make("at the bottom", "text"));
    SHOW(rename("at the bottom", "../one up"));
    SHOW(system("cat '../one up' 2> /dev/null; echo"));
    char *path = getcwd(NULL, 0);
    SHOW(path && strlen(path) > 10000);
    SHOW(unlink("../one up"));
    while (depth > 0 && chdir("..") == 0 && rmdir(name) == 0) depth--;
    SHOW(depth);
    SHOW(fchdir(top));
}

static void moved_by_another(void) {
    int top = open(".", O_RDONLY);
    mkdir("before", 0700);
    int folder = open("before", O_RDONLY);
    chdir("before");
    SHOW(system("mv ../before ../after"));
    SHOW(strcmp(basename(getcwd(NULL, 0)), "after"));
    close(make("by cwd", ""));
    SHOW(openat(folder, "by descriptor", O_CREAT | O_WRONLY, 0600) >= 0);
    fchdir(top);
    SHOW(system("ls after; rm -r after"));
    SHOW(openat(folder, "late", O_CREAT | O_WRONLY, 0600));
}

static void slashes(void) {
    close(make("plain", ""));
    SHOW(rename("plain", "other/"));
    SHOW(link("plain", "other/"));
    SHOW(symlink("plain", "other/"));
    SHOW(mkdir("folder/", 0700));
    SHOW(rename("folder/", "renamed/"));
    SHOW(symlink("renamed/", "with slash"));
    char target[16] = "";
    SHOW(readlink("with slash", target, sizeof target));
    SHOW(renameat2(AT_FDCWD, "plain", AT_FDCWD, "renamed", RENAME_EXCHANGE));
    SHOW(rmdir("plain"));
    int link = open("with slash", O_PATH | O_NOFOLLOW);
    SHOW(readlinkat(link, "", target, sizeof target));
}

/* The link must lead to the guest's descriptor, not to one of tdb's with that number. */
static void links_into_proc(void) {
    dup2(make("behind", "the guest's own"), 4);
    symlink("/dev/fd/4", "four");
    READ(open("four", O_RDONLY), 40);
    struct stat status;
    SHOW(chmod("four", 0604));
    stat("behind", &status);
    SHOW(status.st_mode & 0777);
    stat("four", &status);
    SHOW(status.st_size);
    symlink("/proc/self", "myself");
    READ(open("myself/comm", O_RDONLY), 40);
    SHOW(lstat("myself/fd/4", &status));
    SHOW(lstat("myself/fd/9", &status));
}

void folders(void) {
    deep(), moved_by_another(), slashes(), links_into_proc();
}
