/* Changes all that it can see of the world between two marks, and has functions that look at it. */
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

int held, pair[2];
static struct timespec begun;

int letter(int fd) {
    char c = '?';
    read(fd, &c, 1);
    return c;
}

static const char *const names[] = {"rewritten", "removed", "renamed", "made"};

/* A file's first letter and a thousand times its size, or -1. */
int look(int which) {
    struct stat status;
    int fd = open(names[which], O_RDONLY);
    if (fd < 0 || stat(names[which], &status) < 0) return -1;
    int seen = letter(fd) + 1000 * status.st_size;
    close(fd);
    return seen;
}

/* A digit for each of the names: how often the folder lists it. */
int listed(void) {
    static const int digits[] = {1000, 100, 10, 1};
    DIR *folder = opendir(".");
    int sum = 0;
    for (struct dirent *entry; (entry = readdir(folder));)
        for (int i = 0; i < 4; i++) sum += strcmp(entry->d_name, names[i]) ? 0 : digits[i];
    closedir(folder);
    return sum;
}

int hang_up(void) { return close(pair[0]); }

int seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec - begun.tv_sec - (now.tv_nsec < begun.tv_nsec);
}

static void put(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    fputs(text, file);
    fclose(file);
}

void before(void) {}
void after(void) {}

int main(int argc, char **argv) {
    chdir(argv[1]);
    for (int i = 0; i < 3; i++) put(names[i], "AB");
    held = open("removed", O_RDONLY);
    letter(held);
    socketpair(AF_UNIX, SOCK_STREAM, 0, pair);
    write(pair[1], "xyz", 3);
    letter(0);
    clock_gettime(CLOCK_MONOTONIC, &begun);
    before();
    letter(0);
    letter(0);
    letter(pair[0]);
    put("rewritten", "later");
    close(held);
    unlink("removed");
    rename("renamed", "elsewhere");
    put("made", "new");
    sleep(1);
    after();
    printf("%c %c %d %d %d %d\n", letter(pair[0]), letter(0), look(0), look(1), look(2), look(3));
    return 0;
}
