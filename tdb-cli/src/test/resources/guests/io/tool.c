/* Does what its words say, one after another, and prints each result: a guest for tests of tdb's own options. */
#include "check.h"
#include <pthread.h>
#include <sys/msg.h>
#include <sys/random.h>
#include <sys/sem.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <termios.h>
#include <time.h>

static char shifting[4096];
static const char *faces[2];
static volatile int stop;

static int outcome(const char *what, long result) {
    printf("%s: %s\n", what, result < 0 ? strerrorname_np(errno) : "ok");
    return result;
}

static void copy(int from) {
    char block[4096];
    for (long count; (count = read(from, block, sizeof block)) > 0;) fwrite(block, 1, count, stdout);
}

static void *shift(void *unused) {
    for (int i = 0; !stop; i++) strcpy(shifting, faces[i & 1]);
    return unused;
}

/* Opens a path that another thread keeps changing, and counts how often it got the second file. */
static void race(const char *public, const char *secret) {
    pthread_t thread;
    int leaks = 0;
    faces[0] = public;
    faces[1] = secret;
    pthread_create(&thread, NULL, shift, NULL);
    for (int i = 0; i < 200; i++) {
        char byte = 0;
        int file = open(shifting, O_RDONLY);
        read(file, &byte, 1);
        close(file);
        leaks += byte == 's';
    }
    stop = 1;
    pthread_join(thread, NULL);
    printf("leaks: %d\n", leaks);
}

static void terminal(void) {
    struct termios settings;
    struct winsize window;
    ioctl(0, TIOCGWINSZ, &window);
    tcgetattr(0, &settings);
    printf("tty %d, %dx%d, echo %d\n", isatty(1), window.ws_row, window.ws_col, (settings.c_lflag & ECHO) != 0);
    settings.c_lflag &= ~(ECHO | ICANON);
    settings.c_cc[VMIN] = 3;
    tcsetattr(0, TCSANOW, &settings);
    system("stty -a | grep -o -e ' -echo ' -e 'min = [0-9]*'");
}

static void chance(void) {
    unsigned number;
    struct timespec now;
    getrandom(&number, sizeof number, 0);
    clock_gettime(CLOCK_REALTIME, &now);
    printf("%u %ld %d\n", number, now.tv_nsec, getpid());
}

int main(int count, char **words) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (char **word = words + 1; *word; word++) {
#define IS(name) (strcmp(*word, name) == 0)
        if (IS("cat")) word++, copy(outcome(*word, open(*word, O_RDONLY)));
        else if (IS("old-open")) word++, outcome(*word, syscall(SYS_open, *word, O_RDONLY));
        else if (IS("at")) word += 2, outcome(*word, openat(open(word[-1], O_PATH), *word, O_RDONLY));
        else if (IS("again")) dup2(open(*++word, O_PATH | O_NOFOLLOW), 9), outcome(*word, open("/dev/fd/9", O_RDONLY));
        else if (IS("create")) word++, put(outcome(*word, creat(*word, 0644)), "made\n");
        else if (IS("unlink")) word++, outcome(*word, unlink(*word));
        else if (IS("rename")) word += 2, outcome(*word, rename(word[-1], *word));
        else if (IS("truncate")) word += 2, outcome(word[-1], truncate(word[-1], atoll(*word)));
        else if (IS("cd")) chdir(*++word);
        else if (IS("socket")) outcome(*word, socket(AF_UNIX, SOCK_STREAM, 0));
        else if (IS("semaphore")) outcome(*word, semop(-1, &(struct sembuf){0}, 1));
        else if (IS("queue")) outcome(*word, msgget(IPC_PRIVATE, 0600));
        else if (IS("race")) word += 2, race(word[-1], *word);
        else if (IS("fork")) { if (fork() != 0) return reap(), 0; }
        else if (IS("exec")) outcome("exec", execv(word[1], word + 1)), exit(1);
        else if (IS("system")) printf("system: %d\n", WEXITSTATUS(system(*++word)));
        else if (IS("take")) READ(0, atoi(*++word));
        else if (IS("input")) copy(0);
        else if (IS("to")) word++, put(atoi(*word), "sent\n");
        else if (IS("flood")) for (;;) { if (write(1, shifting, sizeof shifting) < 0) return fprintf(stderr, "%s\n", strerrorname_np(errno)), 3; }
        else if (IS("stalled")) sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL), ualarm(200000, 200000), *word-- = "flood";
        else if (IS("terminal")) terminal();
        else if (IS("chance")) chance();
        else if (IS("spin")) for (puts("spinning");;) {}
        else if (IS("abort")) abort();
        else if (IS("exit")) return atoi(word[1]);
    }
    return 0;
}
