#include "check.h"
#include <pthread.h>

static int ends[2];

static void *reader(void *unused) {
    static char block[5000];
    long total = 0;
    for (long count; (count = read(ends[0], block, sizeof block)) > 0;) total += count;
    return (void *) total;
}

void pipes(void) {
    static char large[1 << 20];
    int waiting, second[2];
    SHOW(pipe(ends));
    put(ends[1], "one");
    put(ends[1], "two");
    SHOW((ioctl(ends[0], FIONREAD, &waiting), waiting));
    READ(ends[0], 4);
    SHOW(lseek(ends[0], 0, SEEK_SET));
    SHOW(write(ends[0], "x", 1));
    SHOW(syncfs(ends[0]));
    SHOW(readahead(ends[0], 0, 1));
    SHOW(posix_fadvise(ends[0], 0, 0, POSIX_FADV_NORMAL) == ESPIPE);
    SHOW(splice(ends[0], NULL, ends[1], NULL, 1, 0));
    SHOW(tee(ends[0], ends[1], 1, 0));
    pipe2(second, O_NONBLOCK | O_CLOEXEC);
    SHOW(tee(ends[0], second[1], 10, 0));
    SHOW(splice(ends[0], NULL, second[1], NULL, 10, 0));
    READ(second[0], 10);
    READ(second[0], 10);
    SHOW(write(second[1], large, sizeof large));
    SHOW(write(second[1], large, 1));
    SHOW(events(second[1], 0));
    close(second[0]);
    SHOW(events(second[1], 0));
    CHILD(signal(SIGPIPE, SIG_DFL); write(second[1], "x", 1));
    reap();
    signal(SIGPIPE, SIG_IGN);
    SHOW(write(second[1], "x", 1));

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    ualarm(20000, 20000);
    READ(ends[0], 1);
    SHOW(write(ends[1], large, sizeof large));
    ualarm(0, 0);
    pthread_t thread;
    void *total;
    pthread_create(&thread, NULL, reader, NULL);
    SHOW(write(ends[1], large, sizeof large));
    close(ends[1]);
    SHOW((pthread_join(thread, &total), (long) total));
    SHOW(events(ends[0], 0));

    SHOW(mkfifo("fifo", 0600));
    SHOW(mkfifo("fifo", 0600));
    SHOW(open("fifo", O_WRONLY | O_NONBLOCK));
    CHILD(put(open("fifo", O_WRONLY), "named"));
    int fifo = open("fifo", O_RDONLY);
    SHOW(fcntl(fifo, F_GETPIPE_SZ) >= 1 << 16);
    READ(fifo, 9);
    READ(fifo, 9);
    reap();
}
