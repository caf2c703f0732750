/* What Linux does on SPARC and Alpha and not on the host. */
#include "check.h"

#include <elf.h>
#include <sys/auxv.h>
#include <sys/prctl.h>

#ifdef __alpha__
/* lda v0,9; ret */
static const unsigned returns_nine[] = {0x201f0009, 0x6bfa8001};
#else
/* retl; mov 9,%o0 */
static const unsigned returns_nine[] = {0x81c3e008, 0x90102009};
#endif

static char zeroed[1 << 16] __attribute__((aligned(8)));

static int run_at(void *place) {
    memcpy(place, returns_nine, sizeof returns_nine);
    __builtin___clear_cache(place, (char *) place + sizeof returns_nine);
    return ((int (*)(void)) place)();
}

#ifdef __alpha__
static int *volatile odd = (int *) (zeroed + 1);

/* Runs often enough to be compiled. */
static int sum(void) {
    int total = 0;
    for (int i = 0; i < 300000; i++) total += *odd;
    return total;
}

static void *complete_again(void *unused) {
    prctl(PR_SET_UNALIGN, 0);
    return (void *) (long) sum();
}

static void alpha(char *self) {
    int choice = -1, pair[] = {6, 2};
    pthread_t thread;
    *odd = 1;
    SHOW(sum());
    IN_CHILD("asked for SIGBUS", sum(); prctl(PR_SET_UNALIGN, PR_UNALIGN_SIGBUS); sum());
    IN_CHILD("another thread's choice", prctl(PR_SET_UNALIGN, PR_UNALIGN_SIGBUS);
             pthread_create(&thread, NULL, complete_again, NULL); pthread_join(thread, NULL); puts("joined"); sum());
    IN_CHILD("after exec", prctl(PR_SET_UNALIGN, PR_UNALIGN_SIGBUS); execl(self, self, "load", NULL));
    IN_CHILD("store left out", syscall(SYS_osf_setsysinfo, 1, pair, 1); *(volatile int *) odd = 5; prctl(PR_GET_UNALIGN, &choice);
             _exit(choice + zeroed[1]));
    printf("caches %lx %lx\n", getauxval(AT_L1D_CACHESHAPE), getauxval(AT_L3_CACHESHAPE));
    SHOW(sysconf(_SC_LEVEL1_DCACHE_LINESIZE));
    SHOW((size_t) &choice >> 31 || (size_t) malloc(1 << 22) >> 31);
    void *hinted = mmap((void *) (1L << 33), 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    printf("far hint = %d\n", (size_t) hinted >> 31 != 0);
}
#endif

int main(int argc, char **argv) {
    int *volatile misplaced = (int *) (zeroed + 1);
    if (argc > 1) return *misplaced;
    setvbuf(stdout, NULL, _IONBF, 0);
    SHOW(run_at(sbrk(64)));
    SHOW(run_at(zeroed + sizeof zeroed / 2));
    unsigned long limit[2];
    struct rlimit64 wide;
    syscall(SYS_getrlimit, RLIMIT_LOCKS, limit);
    printf("infinity %lx\n", limit[1]);
    syscall(SYS_setrlimit, RLIMIT_LOCKS, limit);
    SHOW(getrlimit64(RLIMIT_LOCKS, &wide) == 0 && wide.rlim_max == RLIM64_INFINITY);

    /* Only root can become another user, who may then not signal it. */
    if (getuid() == 0) {
        pid_t child = fork();
        if (!child) _exit(setuid(65534) || kill(getppid(), 0) == 0 || errno != EPERM);
        int status;
        if (waitpid(child, &status, 0) != child || status) puts("a stranger may send signals");
    }
#ifdef __alpha__
    alpha(argv[0]);
#endif
}
