/* system-calls LOOP COUNT: makes one kind of small call over and over, in the working folder. */
#define _GNU_SOURCE
#define _FILE_OFFSET_BITS 64
#include "workload.h"
#include <fcntl.h>
#include <ftw.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SMALL = 64, PAGE = 8192, FILE_SIZE = 16 << 20, FOLDERS = 200, FILES_EACH = 100 };

static char block[1 << 16];
static uint32_t checksum;

static long must(long result) {
    if (result == -1) fail("a call failed");
    return result;
}

static void reads(int file, int count) {
    for (int i = 0; i < count; i++) {
        if (must(read(file, block, SMALL)) == 0) lseek(file, 0, SEEK_SET);
        checksum = mix(checksum, (unsigned char)block[0]);
    }
}

static void writes(int file, int count) {
    int out = must(open("written", O_WRONLY | O_CREAT | O_EXCL, 0600));
    for (int i = 0; i < count; i++) checksum += must(write(out, block, SMALL));
    unlink("written");
}

static void stats(int file, int count) {
    struct stat status;
    for (int i = 0; i < count; i++) checksum += must(stat("data", &status)) + status.st_size;
}

static void opens(int file, int count) {
    for (int i = 0; i < count; i++) checksum += must(close(must(open("data", O_RDONLY)))) + 1;
}

static void maps(int file, int count) {
    for (int i = 0; i < count; i++) {
        unsigned char *all = (void *)must((long)mmap(NULL, FILE_SIZE, PROT_READ, MAP_PRIVATE, file, 0));
        checksum = mix(checksum, all[next_random() % FILE_SIZE]);
        munmap(all, FILE_SIZE);
    }
}

static void syncs(int file, int count) {
    int out = must(open("mapped", O_RDWR | O_CREAT | O_EXCL, 0600));
    must(ftruncate(out, FILE_SIZE));
    char *all = (void *)must((long)mmap(NULL, FILE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, out, 0));
    for (int i = 0; i < count; i++) {
        char *page = all + i % (FILE_SIZE / PAGE) * PAGE;
        checksum += (unsigned char)++*page;
        must(msync(page, PAGE, MS_ASYNC));
    }
    unlink("mapped");
}

static void sleeps(int file, int count) {
    for (int i = 0; i < count; i++) checksum += must(usleep(50)) + 1;
}

static int visit(const char *name, const struct stat *status, int type, struct FTW *place) {
    checksum += strlen(name);
    return 0;
}

static void walks(int file, int count) {
    for (int i = 0; i < count; i++) must(nftw("tree", visit, 16, FTW_PHYS));
}

/* Reads all that `noise` made, and looks at a byte of each block. */
static void input(int file, int count) {
    int in = must(open("noise", O_RDONLY));
    while (must(read(in, block, sizeof block)) > 0) checksum = mix(checksum, (unsigned char)block[0]);
}

static void fill(const char *name, long size) {
    int out = must(creat(name, 0600));
    for (long done = 0; done < size; done += sizeof block) {
        for (size_t at = 0; at < sizeof block; at++) block[at] = next_random() >> 11;
        must(write(out, block, sizeof block));
    }
}

/* COUNT is in MiB. */
static void noise(int file, int count) { fill("noise", (long)count << 20); }

/* Makes what the loops need. */
static void prepare(int file, int count) {
    char name[40];
    fill("data", FILE_SIZE);
    mkdir("tree", 0700);
    for (int folder = 0; folder < FOLDERS; folder++) {
        sprintf(name, "tree/%d", folder / 20);
        mkdir(name, 0700);
        char *end = name + sprintf(name, "tree/%d/%d", folder / 20, folder);
        must(mkdir(name, 0700));
        for (int i = 0; i < FILES_EACH; i++) sprintf(end, "/%d", i), close(must(creat(name, 0600)));
    }
}

int main(int argc, char **argv) {
    static const struct { const char *name; void (*run)(int file, int count); } loops[] = {
        {"read", reads}, {"write", writes}, {"stat", stats}, {"open", opens}, {"mmap", maps}, {"msync", syncs},
        {"usleep", sleeps}, {"walk", walks}, {"input", input}, {"noise", noise}, {"prepare", prepare}};
    for (size_t i = 0; argc == 3 && i < sizeof loops / sizeof *loops; i++) {
        if (strcmp(argv[1], loops[i].name) != 0) continue;
        loops[i].run(open("data", O_RDONLY), atoi(argv[2]));
        printf("%08x\n", checksum);
        return 0;
    }
    fail("usage: system-calls LOOP COUNT");
}
