/* What /proc says of a process must agree with what the process knows of itself. */
#include "user.h"

#include <dirent.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <sys/statfs.h>

extern char etext, __executable_start;
static char text[1 << 16];

static char *slurp(const char *format, int id) {
    char path[80];
    sprintf(path, format, id, id);
    int file = open(path, O_RDONLY), size = 0, count;
    while (file >= 0 && (count = read(file, text + size, sizeof text - 1 - size)) > 0) size += count;
    text[size] = 0;
    close(file);
    return text;
}

/* A field of a stat file, numbered as in the manual. */
static unsigned long long field(const char *line, int number) {
    line = strrchr(line, ')');
    while (line && number-- > 2) line = strchr(line + 1, ' ');
    return line ? strtoull(line, NULL, 10) : -1;
}

static unsigned long long after(const char *all, const char *label, int base) {
    const char *place = strstr(all, label);
    return place ? strtoull(place + strlen(label), NULL, base) : -1;
}

static char await_state(pid_t pid, char wanted) {
    char *end = NULL;
    for (int i = 0; i < 5000 && !((end = strrchr(slurp("/proc/%d/stat", pid), ')')) && end[2] == wanted); i++)
        usleep(1000);
    return end ? end[2] : '?';
}

static int links(const char *path) {
    struct stat status;
    return stat(path, &status) ? -1 : status.st_nlink;
}

static int has_entry(const char *path, int number) {
    DIR *folder = opendir(path);
    int found = 0;
    for (struct dirent *entry; (entry = readdir(folder));) found += atoi(entry->d_name) == number;
    closedir(folder);
    return found;
}

static void *in_thread(void *unused) {
    char link[80] = "", expected[80];
    prctl(PR_SET_NAME, "second");
    mask(SIG_BLOCK, SIGHUP);
    readlink("/proc/thread-self", link, sizeof link - 1);
    sprintf(expected, "%d/task/%d", getpid(), gettid());
    SHOW(strcmp(link, expected));
    fputs(slurp("/proc/thread-self/comm", 0), stdout);
    fputs(slurp("/proc/%d/comm", gettid()), stdout);
    SHOW(after(slurp("/proc/thread-self/status", 0), "SigBlk:", 16));
    SHOW(after(slurp("/proc/self/status", 0), "SigBlk:", 16));
    SHOW(after(text, "Threads:", 10));
    SHOW(links("/proc/self/task"));
    SHOW(has_entry("/proc/self/task", gettid()));
    SHOW(strlen(slurp("/proc/thread-self/mounts", 0)) > 0);
    setpriority(PRIO_PROCESS, 0, 19);
    SHOW(field(slurp("/proc/thread-self/stat", 0), 19));
    SHOW(field(slurp("/proc/self/stat", 0), 19) == 19);
    return NULL;
}

static void own_status(char **argv) {
    int local;
    char *line = slurp("/proc/self/stat", 0);
    SHOW(field(line, 4) == getppid() && field(line, 5) == getpgrp() && field(line, 6) == getsid(0));
    SHOW(field(line, 22) > 0 && field(line, 22) / sysconf(_SC_CLK_TCK) <= soon(CLOCK_BOOTTIME, 0).tv_sec);
    SHOW(field(line, 26) <= (size_t) own_status && (size_t) own_status < field(line, 27));
    SHOW(field(line, 28) == (size_t) (argv - 1) && field(line, 28) > (size_t) &local);
    SHOW(field(line, 48) == (size_t) argv[0] && field(line, 50) == (size_t) environ[0]);
    SHOW(field(line, 47) <= (size_t) sbrk(0));
    SHOW(field(line, 52) == 0 && field(line, 53) == -1);
    int file = open("/proc/self/stat", O_RDONLY);
    pread(file, text, 1000, 0);
    unsigned long long before = field(text, 14) + field(text, 15);
    for (clock_t start = clock(); clock() - start < CLOCKS_PER_SEC / 25;) for (volatile int i = 0; i < 99999; i++) {}
    pread(file, text, 1000, 0);
    SHOW(field(text, 14) + field(text, 15) > before);

    signal(SIGINT, SIG_IGN);
    signal(SIGQUIT, exit);
    mask(SIG_BLOCK, SIGALRM);
    kill(getpid(), SIGALRM);
    slurp("/proc/self/status", 0);
    SHOW(after(text, "SigIgn:", 16) & 6);
    SHOW(after(text, "SigCgt:", 16) & 6);
    SHOW(after(text, "ShdPnd:", 16));
    SHOW(after(text, "Uid:", 10) == getuid());
    SHOW(after(text, "CapEff:", 16));
    SHOW(after(text, "VmData:", 10) < after(text, "VmSize:", 10));
    signal(SIGALRM, SIG_IGN);
    mask(SIG_UNBLOCK, SIGALRM);

    setrlimit(RLIMIT_NOFILE, &(struct rlimit) {77, 88});
    setrlimit(RLIMIT_NICE, &(struct rlimit) {0, 0});
    printf("%.79s%.79s", slurp("/proc/self/limits", 0), strstr(slurp("/proc/self/limits", 0), "Max open"));
    printf("%.69s", strstr(text, "Max nice"));

    strcpy(argv[0], "title");
    puts(slurp("/proc/self/cmdline", 0));
}

static void own_memory(void) {
    char *area = mmap(NULL, 3 << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + (1 << 20), start[40];
    mprotect(area, 1 << 20, PROT_READ | PROT_WRITE);
    memset(area, 1, 1 << 16);
    sprintf(start, "\n%08lx-", (long) area);
    char *mapping = strstr(slurp("/proc/self/smaps", 0), start);
    SHOW(after(mapping, "Size:", 10));
    SHOW(after(mapping, "Rss:", 10) / 64);
    SHOW(after(mapping, "Anonymous:", 10) / 64);
    SHOW(after(slurp("/proc/self/smaps_rollup", 0), "Rss:", 10) > 64);
    SHOW(strstr(slurp("/proc/self/maps", 0), "jvm") || strstr(slurp("/proc/self/task/%d/smaps", getpid()), "jvm"));

    int memory = open("/proc/self/mem", O_RDWR);
    char byte = 0;
    SHOW(pwrite64(memory, "\7", 1, (size_t) area + 5));
    SHOW(area[5]);
    lseek64(memory, (size_t) area + 4, SEEK_SET);
    SHOW(write(memory, "\3", 1) + read(memory, &byte, 1));
    SHOW(area[4] * 10 + byte);
    FAILS(pread(memory, &byte, 1, 0));
}

static void own_descriptors(void) {
    int file = open("/proc/self/exe", O_RDONLY | O_CLOEXEC), counter = eventfd(42, 0);
    struct stat status;
    fstat(file, &status);
    lseek(file, 33, SEEK_SET);
    SHOW(after(slurp("/proc/self/fdinfo/%d", file), "pos:", 10));
    SHOW((after(text, "flags:", 8) & (O_CLOEXEC | O_ACCMODE)) == O_CLOEXEC);
    SHOW(after(text, "ino:", 10) == status.st_ino);
    SHOW(after(slurp("/proc/self/fdinfo/%d", counter), "eventfd-count:", 16));
    SHOW(has_entry("/proc/self/fdinfo", counter));
    FAILS(open("/proc/self/fdinfo/60", O_RDONLY));
    FAILS(open("/proc/self/status", O_WRONLY));
    FAILS(open("/proc/self/nothing", O_RDONLY));
}

/* However the folder is reached, it is the program's own. */
static void other_ways(void) {
    int home = open(".", O_PATH), self = open("/proc/self", O_RDONLY), proc = open("/proc", O_RDONLY);
    char name[20] = "", scratch[] = "/tmp/ways-XXXXXX";
    prctl(PR_SET_NAME, "renamed");
    SHOW(read(openat(self, "comm", O_RDONLY), name, sizeof name));
    SHOW(read(openat(proc, "self/comm", O_RDONLY), name, sizeof name));
    chdir("/proc/self");
    fputs(slurp("comm", 0), stdout);
    fputs(slurp("../self/task/%d/../../comm", getpid()), stdout);
    fchdir(proc);
    fputs(slurp("%d/comm", getpid()), stdout);
    fputs(slurp("/dev/fd/../comm", 0), stdout);
    chdir(mkdtemp(scratch));
    symlink("/proc/self", "folder");
    symlink("/proc/self/comm", "file");
    fputs(slurp("folder/comm", 0), stdout);
    fputs(slurp("file", 0), stdout);
    unlink("folder");
    unlink("file");
    fchdir(home);
    rmdir(scratch);
    struct statfs space;
    SHOW(statfs("/proc/self/stat", &space) == 0 && space.f_type == 0x9fa0);
}

static void of_child(void) {
    pid_t child = sleeper();
    SHOW(await_state(child, 'S'));
    SHOW(field(text, 4) == getpid());
    SHOW(has_entry("/proc", child));
    SHOW(atoi(slurp("/proc/self/task/%d/children", getpid())) == child);
    kill(child, SIGSTOP);
    SHOW(await_state(child, 'T'));
    kill(child, SIGKILL);
    SHOW(await_state(child, 'Z'));
    SHOW(strstr(slurp("/proc/%d/status", child), "Z (zombie)") != NULL);
    reap("child", child);
    SHOW(strlen(slurp("/proc/%d/stat", child)));
}

void proc_files(char **argv) {
    pthread_t thread;
    pthread_create(&thread, NULL, in_thread, NULL);
    pthread_join(thread, NULL);
    /* Ids after the process's own belong to no thread of it, whatever runs it. */
    int strangers = 0;
    for (int id = getpid() + 1; id < getpid() + 60; id++)
        strangers += after(slurp("/proc/%d/status", id), "Tgid:", 10) == getpid() && after(text, "Threads:", 10) > 2;
    SHOW(strangers);
    own_status(argv);
    own_memory();
    own_descriptors();
    other_ways();
    of_child();
}
