/* Asks of the host what the release's own test programs do not, and then runs those. Its input is a terminal, its
   output a file, descriptor 3 a file and descriptor 4 a pipe. */
#define _GNU_SOURCE
#define _FILE_OFFSET_BITS 64
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define SHOW(x) (errno = 0, result = (long) (x), printf("%s = %ld %s\n", #x, result, result < 0 ? strerrorname_np(errno) : ""))

int io_main(int count, char **words), kernel_main(int count, char **words);

static long result;
static volatile int caught;

static void catch(int signal) { caught = signal; }

static void inherited(void) {
    char text[32] = "";
    int count = 0;
    SHOW(lseek(1, 0, SEEK_CUR));
    SHOW(read(3, text, 5));
    SHOW(poll(&(struct pollfd){4, POLLIN}, 1, -1));
    SHOW((ioctl(4, FIONREAD, &count), count));
    SHOW(read(4, text + 5, 20));
    puts(text);
}

static void terminal(void) {
    struct termios settings;
    struct winsize window = {31, 97};
    SHOW(tcgetattr(0, &settings));
    settings.c_lflag &= ~ECHO;
    SHOW(tcsetattr(0, TCSANOW, &settings));
    SHOW(ioctl(0, TIOCSWINSZ, &window));
    SHOW((ioctl(0, TIOCGWINSZ, &window), window.ws_row * 1000 + window.ws_col));
}

static void folders(void) {
    char text[8] = "";
    struct stat status;
    mkdir("box", 0700);
    int box = open("box", O_DIRECTORY);
    SHOW(mkfifoat(box, "fifo", 0600));
    int fifo = openat(box, "fifo", O_RDWR);
    SHOW(write(fifo, "queued", 6));
    SHOW(read(fifo, text, 7));
    SHOW(rename("box", "crate"));
    int file = openat(box, "file", O_CREAT | O_RDWR, 0600);
    SHOW(fchmod(file, 0640) + fchown(file, -1, getgid()) + fdatasync(file) + fsync(box) + syncfs(file));
    SHOW((fstatat(box, "file", &status, 0), status.st_mode));
    SHOW(fchdir(box) + access("file", W_OK) + chdir(".."));
    DIR *stream = fdopendir(box);
    for (struct dirent *entry; (entry = readdir(stream));) printf("%s:%d\n", entry->d_name, entry->d_type);
}

static void socket_error(void) {
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    int error = -1, listener = socket(AF_INET, SOCK_STREAM, 0), client = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
    bind(listener, (struct sockaddr *) &address, sizeof address);
    listen(listener, 1);
    getsockname(listener, (struct sockaddr *) &address, &(socklen_t){sizeof address});
    connect(client, (struct sockaddr *) &address, sizeof address);
    poll(&(struct pollfd){client, POLLOUT}, 1, -1);
    SHOW((getsockopt(client, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error}), error));
}

static void signals(void) {
    char command[40];
    signal(SIGUSR1, catch);
    sprintf(command, "kill -USR1 %d", getpid());
    SHOW(system(command));
    while (!caught) {}
    signal(SIGUSR1, SIG_DFL);
    SHOW(kill(getppid(), 0));
}

static void chance(void) {
    unsigned number;
    struct rusage usage;
    getrandom(&number, sizeof number, 0);
    getrusage(RUSAGE_SELF, &usage);
    printf("%u %ld %ld %ld\n", number, (long) time(NULL), (long) clock(), usage.ru_maxrss);
}

int main(int count, char **words) {
    if (count > 1) return kernel_main(count, words);
    setvbuf(stdout, NULL, _IONBF, 0);
    inherited();
    terminal();
    folders();
    socket_error();
    signals();
    chance();
    kernel_main(count, words);
    io_main(count, words);
    fputs("the end\n", stderr);
    return 42;
}
