/* Sockets that are shared with a host process, which is this program's host build. The two take turns to print. */
#include "net.h"

static const char *host;

/* The host process gets the socket as descriptor 3, and nothing above. */
static void start(int socket, const char *role, const char *word) {
    CHILD(dup2(socket, 3); closefrom(4); execl(host, host, "as", role, word, NULL));
}

static void drain(int s) {
    char text[999];
    long total = 0, reads = 0;
    for (int count; (count = recv(s, text, sizeof text, MSG_DONTWAIT)) > 0; reads++) total += count;
    printf("drained %ld bytes\n", total);
    if (option(s, SOL_SOCKET, SO_TYPE) != SOCK_STREAM) SHOW(reads);
}

static void swap_files(int s) {
    struct ucred who;
    SET(s, SOL_SOCKET, SO_PASSCRED, 1);
    put(s, "go");
    SHOW(receive_with(s, 0, SOL_SOCKET, SCM_CREDENTIALS, &who) + (who.uid == getuid() && who.pid > 0));
    put(s, "on");
    READ(take(s), 99);
    READ(take(s), 99);
    int passed = take(s);
    READ(passed, 99);
    put(passed, "answer");
    int ends[2];
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    put(ends[0], "host pair");
    pass(s, make("theirs", "host file"));
    pass(s, ends[1]);
    pass(s, open(".", O_RDONLY));
}

int neighbour(char **words) {
    struct sockaddr_un from;
    socklen_t size = sizeof from;
    char text[99] = "";
    if (!strcmp(*words, "drain")) {
        SHOW(fcntl(3, F_GETFL) & O_NONBLOCK ? 1 : 0);
        SHOW(option(3, SOL_SOCKET, SO_RCVBUF) == 60000);
        READ(take(3), 99);
        drain(3);
        SHOW(events(3, 0));
        SHOW(write(3, "from the host", 13));
    } else if (!strcmp(*words, "accept")) {
        int served = accept(3, NULL, NULL);
        READ(served, 99);
        put(served, "served");
    } else if (!strcmp(*words, "answer")) {
        SHOW(recvfrom(3, text, sizeof text, 0, ANY(&from), &size));
        SHOW(sendto(3, "answered", 8, 0, ANY(&from), size));
    } else if (!strcmp(*words, "mail")) {
        int s = socket(AF_UNIX, SOCK_DGRAM, 0);
        bind_to(s, "");
        send_to(s, "letter", words[1]);
        READ(s, 99);
    } else if (!strcmp(*words, "inherit")) {
        /* This part runs under tdb, with a socket for its output. */
        struct stat status;
        SHOW(fstat(3, &status) ?: S_ISSOCK(status.st_mode));
        SHOW(option(1, SOL_SOCKET, SO_TYPE) * 10 + option(3, SOL_SOCKET, SO_TYPE));
        SHOW(recv(3, text, 2, MSG_TRUNC));
        READ(3, 99);
        int served = accept(4, NULL, NULL);
        READ(served, 99);
        SHOW(accept(4, NULL, NULL));
        SHOW(system("echo from a host program"));
    } else if (!strcmp(*words, "bequeath")) {
        int output[2], mail[2], listener = socket(AF_UNIX, SOCK_STREAM, 0), client = socket(AF_UNIX, SOCK_STREAM, 0);
        socketpair(AF_UNIX, SOCK_STREAM, 0, output);
        socketpair(AF_UNIX, SOCK_DGRAM, 0, mail);
        bind_to(listener, "inherited");
        listen(listener, 1);
        connect_to(client, "inherited");
        unlink("inherited");
        put(client, "early");
        put(mail[0], "first");
        setsockopt(mail[1], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){0, 20000}, sizeof(struct timeval));
        setsockopt(listener, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){0, 20000}, sizeof(struct timeval));
        CHILD(dup2(output[1], 1); dup2(listener, 99); dup2(mail[1], 3); dup2(99, 4); closefrom(5); execv(words[1], words + 1));
        close(output[1]);
        for (int count; (count = read(output[0], text, sizeof text)) > 0;) write(1, text, count);
        reap();
    } else {
        int s = socket(AF_UNIX, atoi(*words), 0);
        connect_to(s, words[1]);
        swap_files(s);
    }
    return 0;
}

static void queued(int type, int closes) {
    static char block[500];
    int ends[2], pipes[2], sent = 0;
    printf("-- queued %d %d\n", type, closes);
    socketpair(AF_UNIX, type, 0, ends);
    pipe(pipes);
    put(pipes[1], "in a pipe in a socket");
    pass(ends[0], pipes[0]);
    while (sent++ < 100) write(ends[0], block, sizeof block);
    SET(ends[1], SOL_SOCKET, SO_RCVBUF, 30000);
    put(ends[1], "before");
    READ(ends[0], 3);
    if (closes == 1) shutdown(ends[0], SHUT_WR);
    if (closes == 2) recv(ends[0], block, 9, MSG_DONTWAIT), close(ends[0]);
    start(ends[1], "drain", NULL);
    reap();
    if (closes < 2) READ(ends[0], 99);
}

static void serving(int type, const char *name) {
    int listener = socket(AF_UNIX, type, 0), pipes[2], ends[2];
    struct sockaddr_un own;
    struct ucred who;
    struct stat status;
    char text[9];
    printf("-- serving %d\n", type);
    bind_to(listener, name);
    listen(listener, 1);
    if (*name != '@') SHOW(stat(name, &status) ?: status.st_mode);
    start(0, type == SOCK_STREAM ? "1" : "5", name);
    int s = accept(listener, NULL, NULL), file = make("ours", "-- guest file");
    read(s, text, sizeof text);
    read(file, text, 3);
    pipe(pipes);
    put(pipes[1], "guest pipe");
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    put(ends[0], "guest pair");
    send_with(s, SOL_SOCKET, SCM_CREDENTIALS, &(struct ucred){getpid(), getuid(), getgid()}, sizeof who);
    read(s, text, sizeof text);
    pass(s, file);
    pass(s, pipes[0]);
    pass(s, ends[1]);
    reap();
    SHOW(getsockname(s, ANY(&own), SIZE(sizeof own)) ?: memcmp(own.sun_path + 1, name + 1, strlen(name) - 1));
    SHOW(getsockopt(s, SOL_SOCKET, SO_PEERCRED, &who, SIZE(sizeof who)) ?: who.uid == getuid() && who.pid > 0);
    SHOW(lseek(file, 0, SEEK_CUR));
    READ(ends[0], 99);
    READ(take(s), 99);
    SHOW(recv(take(s), text, 2, MSG_TRUNC));
    SHOW(faccessat(take(s), "ours", F_OK, 0));
    close(listener);
}

static void mail(const char *name) {
    struct sockaddr_un from;
    socklen_t size = sizeof from;
    char text[9];
    int box = socket(AF_UNIX, SOCK_DGRAM, 0), sender = socket(AF_UNIX, SOCK_DGRAM, 0);
    bind_to(box, name);
    start(0, "mail", name);
    SHOW(await_input(box));
    SHOW(recvfrom(box, text, sizeof text, 0, ANY(&from), &size));
    sendto(box, "reply", 5, 0, ANY(&from), size);
    reap();
    bind_to(sender, "");
    send_to(sender, "queued", name);
    start(box, "answer", NULL);
    reap();
    READ(sender, 99);
    close(box);
}

static void listeners(void) {
    struct sockaddr_in address;
    int listener = socket(AF_UNIX, SOCK_STREAM, 0), client = socket(AF_UNIX, SOCK_STREAM, 0);
    bind_to(listener, "lent");
    listen(listener, 1);
    connect_to(client, "lent");
    put(client, "waited");
    start(listener, "accept", NULL);
    reap();
    READ(client, 99);
    /* The listener is blocking on the host by now. */
    CHILD(usleep(20000); client = socket(AF_UNIX, SOCK_STREAM, 0); connect_to(client, "lent"); put(client, "later"));
    READ(accept(listener, NULL, NULL), 99);
    reap();
    listener = bound(SOCK_STREAM, &address);
    listen(listener, 1);
    start(listener, "accept", NULL);
    client = socket(AF_INET, SOCK_STREAM, 0);
    connect(client, ANY(&address), sizeof address);
    put(client, "by tcp");
    reap();
    READ(client, 99);
}

void neighbours(const char *host_build) {
    char abstract[40], longest[109] = "";
    host = host_build;
    sprintf(abstract, "@tdb-test-%d-%d", getpid(), getppid());
    memset(longest, 'n', 107);
    for (int closes = 0; closes < 3; closes++) queued(SOCK_STREAM, closes);
    queued(SOCK_DGRAM, 0);
    queued(SOCK_SEQPACKET, 2);
    umask(027);
    serving(SOCK_STREAM, "relative");
    serving(SOCK_SEQPACKET, longest);
    serving(SOCK_STREAM, abstract);
    mail("box");
    mail(abstract);
    listeners();
}
