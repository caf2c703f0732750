#include "check.h"
#include <elf.h>
#include <pthread.h>
#include <sys/auxv.h>

static char text[1 << 16];

static long slurp(const char *name) {
    int file = open(name, O_RDONLY);
    long size = 0;
    for (long count; (count = read(file, text + size, 100)) > 0;) size += count;
    text[size] = 0;
    close(file);
    return size;
}

static int is_mapped(void *address, const char *rights) {
    slurp("/proc/self/maps");
    unsigned long start, end;
    char seen[5];
    for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n"))
        if (sscanf(line, "%lx-%lx %4s", &start, &end, seen) == 3 && start <= (uintptr_t) address && (uintptr_t) address < end)
            return strncmp(seen, rights, 2) == 0;
    return 0;
}

static void *idle(void *barrier) {
    pthread_barrier_wait(barrier);
    return NULL;
}

void self(void) {
    struct stat one, other;
    stat("/proc/self/exe", &one);
    stat(program_invocation_name, &other);
    SHOW(one.st_ino == other.st_ino);
    SHOW((slurp("/proc/self/cmdline"), strcmp(text, program_invocation_name)));
    SHOW((slurp("/proc/self/environ"), strcmp(text, environ[0])));
    SHOW(is_mapped(self, "r-") && is_mapped(text, "rw") && is_mapped(&one, "rw"));
    slurp("/proc/self/auxv");
    for (unsigned long pair[2], at = 0; memcpy(pair, text + at, sizeof pair), pair[0]; at += sizeof pair)
        if (pair[0] == AT_ENTRY) SHOW(pair[1] == getauxval(AT_ENTRY));
    SHOW((slurp("/proc/self/stat"), atoi(text) == getpid()));
    SHOW((slurp("/proc/self/status"), atoi(strstr(text, "PPid:") + 5) == getppid()));
    CHILD(readlink("/proc/self", memset(text, 0, 16), 16); _exit(atoi(text) == getpid()));
    reap();

    int file = make("own", "again"), ends[2];
    SHOW(readlink("/proc/self/fd/3", memset(text, 0, 4096), 4095) > 0 ? strcmp(strrchr(text, '/'), "/own") : -1);
    unlink("own");
    READ(open("/dev/fd/3", O_RDONLY), 9);
    READ(file, 2);
    pipe(ends);
    put(open("/proc/self/fd/6", O_WRONLY), "piped");
    READ(ends[0], 9);
    put(open("/dev/stdout", O_WRONLY), "by name\n");
    SHOW(open("/proc/self/fd/77", O_RDONLY));
    DIR *open_files = opendir("/proc/self/fd");
    for (struct dirent *entry; (entry = readdir(open_files));) printf("%s ", entry->d_name);

    pthread_barrier_t barrier;
    pthread_t thread;
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_create(&thread, NULL, idle, &barrier);
    SHOW(pthread_setname_np(thread, "worker"));
    pthread_getname_np(thread, text, 16);
    puts(text);
    idle(&barrier);
    pthread_join(thread, NULL);
}
