#include "check.h"

void programs(void) {
    char line[100];
    long total = 0;
    SHOW(system("echo from the shell $0; exit 3"));
    SHOW(WTERMSIG(system("kill -TERM $$")) == SIGTERM);
    setenv("BYTES", "\xff'$x\n", 1);
    umask(027);
    FILE *in = popen("printf %s \"$BYTES\" '\xe9' | od -An -tx1; umask;  ls nothing 2>/dev/null", "r");
    while (fgets(line, sizeof line, in)) printf("> %s", line);
    SHOW(pclose(in));
    FILE *out = popen("wc -c", "w");
    for (int i = 0; i < 30000; i++) fputs("0123456789", out);
    SHOW(pclose(out));
    in = popen("head -c 300000 /dev/zero", "r");
    for (long count; (count = fread(line, 1, sizeof line, in)) > 0;) total += count;
    SHOW(total + pclose(in));

    int log = make("log", "");
    put(log, "before ");
    CHILD(dup2(log, 1); dup2(log, 2); execl("/bin/sh", "sh", "-c", "printf 'out '; printf 'err ' >&2", NULL));
    reap();
    put(log, "after");
    READ(open("log", O_RDONLY), 99);
    close(make("script", "#!/bin/sh\necho script $1 $(pwd | tail -c 7)\n"));
    chmod("script", 0700);
    mkdir("inner", 0700);
    CHILD(chdir("inner"); execl("../script", "../script", "word", NULL));
    reap();
    pid_t sleeper = fork();
    if (sleeper == 0) execlp("sleep", "sleep", "60", NULL);
    usleep(50000);
    kill(sleeper, SIGTERM);
    reap();
    SHOW(execl("log", "log", NULL));
}
