/* A program of a few kilobytes, with no start-up code, so that most of its file and of its recording matters. */
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

long counter;

void tick(long step) { counter += step; }

void run(void) {
    char buffer[256];
    int file = syscall(SYS_openat, AT_FDCWD, "file", O_RDWR | O_CREAT, 0600);
    syscall(SYS_write, file, "some text\n", 10);
    syscall(SYS_lseek, file, 0, SEEK_SET);
    syscall(SYS_write, 1, buffer, syscall(SYS_read, file, buffer, sizeof buffer));
    syscall(SYS_fstat, file, buffer);
    syscall(SYS_getdents64, syscall(SYS_openat, AT_FDCWD, ".", O_RDONLY), buffer, sizeof buffer);
    syscall(SYS_getrandom, buffer, 8, 0);
    syscall(SYS_clock_gettime, 0, buffer);
    for (long step = 0; step < 200; step++) tick(step);
    syscall(SYS_exit_group, 0);
}

#ifdef __alpha__
__asm__(".text; .globl _start; _start: br $29, 1f; 1: ldgp $29, 0($29); jsr $26, run");
#else
void _start(void) { run(); }
#endif
