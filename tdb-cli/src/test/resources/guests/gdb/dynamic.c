/* A position-independent program with a plug-in, signals, and thread-local variables. */
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

__thread int own_local = 41;
char haystack[] = "hay hay needle hay";
volatile int seen[NSIG];

void handler(int signal)
{
    seen[signal]++; /* HANDLER */
}

void checkpoint(void) {}

int main(int argc, char **argv)
{
    /* Closing an earlier plug-in leaves a gap in the numbering of modules that have thread-local variables. */
    void *earlier = dlopen(argv[argc - 1], RTLD_NOW);
    int (*entry)(int) = (int (*)(int)) dlsym(dlopen(argv[1], RTLD_NOW), "plugin_entry");
    dlclose(earlier);
    int result = entry(entry(1));
    own_local++;
    close(-1);
    checkpoint();

    signal(SIGUSR1, handler);
    signal(SIGUSR2, handler);
    signal(SIGALRM, handler);
    raise(SIGUSR1);
    raise(SIGUSR2);
    for (int i = 0; i < 100; i++)
        raise(SIGALRM);
    checkpoint();
    printf("result=%d usr1=%d usr2=%d alrm=%d\n", result, seen[SIGUSR1], seen[SIGUSR2], seen[SIGALRM]);
    return 0;
}
