/* Takes its standard input as machine code ("code") or as a list of system calls ("calls"), and survives what it can. */
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum { LIMIT = 8192, CALL_BYTES = 14 };

static unsigned char input[LIMIT] __attribute__((aligned(8192))), data[2 * LIMIT] __attribute__((aligned(8192)));
static sigjmp_buf recovery;
static volatile long position;

static void recover(int signal) { siglongjmp(recovery, 1); }

static long argument(unsigned kind, unsigned byte) {
    static const char *const paths[] = {"",  ".", "file", "folder", "folder/file", "link", "file/", "../..", "/dev/zero",
                                        "/proc/self/maps", "/proc/self/fd/3", "/proc/self/mem", "/proc/self/exe"};
    switch (kind % 12) {
    case 0: return 0;
    case 1: return byte;
    case 2: return -(long)(byte % 4 == 0 ? 100 : byte % 3);
    case 3: return 1UL << byte % (8 * sizeof(long));
    case 4: return (1UL << byte % (8 * sizeof(long))) - 1;
    case 5: return (long)paths[byte % (sizeof paths / sizeof *paths)];
    case 6: return (long)data + 8 * byte;
    case 7: return (long)data + LIMIT * (byte & 1);
    case 8: return (long)data + LIMIT + byte;
    case 9: return (long)byte << kind / 12;
    default: return byte % 10;
    }
}

static void call(const unsigned char *c) {
    syscall((c[0] | c[1] << 8) % 600, argument(c[2], c[3]), argument(c[4], c[5]), argument(c[6], c[7]),
            argument(c[8], c[9]), argument(c[10], c[11]), argument(c[12], c[13]));
}

int main(int argc, char **argv) {
    static char stack[1 << 16];
    static long length, as_code;
    int ends[2];
    as_code = strcmp(argv[1], "code") == 0;
    for (long count; (count = read(0, input + length, LIMIT - length)) > 0;) length += count;
    memcpy(data, input, LIMIT);
    mprotect(input, LIMIT, PROT_READ | PROT_WRITE | PROT_EXEC);
    open("file", O_RDWR | O_CREAT, 0600);
    open(".", O_RDONLY);
    pipe(ends);
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);

    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (int signal = 1; signal < 32; signal++)
        sigaction(signal, &(struct sigaction){.sa_handler = recover, .sa_flags = SA_ONSTACK}, NULL);
    /* The timer ends a call that blocks and a loop that does not. */
    if (!sigsetjmp(recovery, 1)) setitimer(ITIMER_REAL, &(struct itimerval){{0, 20000}, {0, 20000}}, NULL);
    while (position < length) {
        unsigned char *next = input + position;
        position += as_code ? 4 : CALL_BYTES;
        if (as_code) ((void (*)(void *, void *, void *, void *))next)(data, data + 64, data + LIMIT, stack);
        else call(next);
    }
    return 0;
}
