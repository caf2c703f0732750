/* Changes a huge file through a mapping and by writes, for a debugger to go back over. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define SIZE (1L << 30)
#define FAR (SIZE / 2)

volatile char *shared, *private;
char wanted = 'b';

void step(void) {}

int main(int argc, char **argv) {
    int fd = open(argv[1], O_RDWR | O_CREAT | O_TRUNC, 0600);
    ftruncate(fd, SIZE);
    pwrite(fd, "old", 3, FAR);
    shared = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    private = mmap(NULL, SIZE, PROT_READ, MAP_PRIVATE, fd, 0);
    shared[0] = 'a';
    step();
    shared[2] = shared[4] = shared[6] = wanted;
    pwrite(fd, "new", 3, FAR);
    step();
    printf("%c%c %c\n", shared[2], shared[8] ? shared[8] : '-', private[FAR]);
    munmap((void *) shared, SIZE);
    munmap((void *) private, SIZE);
    close(fd);
    step();
}
