/* Every socket here talks to another of this program, on loopback or in the working folder. */
#include "check.h"
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/un.h>

static int option(int socket, int level, int name) {
    int value = -1;
    getsockopt(socket, level, name, &value, &(socklen_t){sizeof value});
    return value;
}

static void passing(int ends[2]) {
    union { struct cmsghdr header; char space[CMSG_SPACE(sizeof(int))]; } control = {{CMSG_LEN(sizeof(int)), SOL_SOCKET, SCM_RIGHTS}};
    char byte = 'r';
    struct msghdr message = {.msg_iov = &(struct iovec){&byte, 1}, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = sizeof control};
    int file = make("passed", "through a socket");
    memcpy(CMSG_DATA(&control.header), &file, sizeof file);
    SHOW(sendmsg(ends[0], &message, 0));
    close(file);
    memset(&control, 0, sizeof control);
    SHOW(recvmsg(ends[1], &message, 0));
    memcpy(&file, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof file);
    READ(file, 99);
}

static void pairs(void) {
    int ends[2];
    char text[16] = "";
    SHOW(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends));
    put(ends[0], "ab");
    put(ends[0], "cd");
    SHOW(recv(ends[1], text, 3, MSG_PEEK));
    READ(ends[1], 9);
    SHOW(recv(ends[1], text, 3, MSG_DONTWAIT));
    setsockopt(ends[1], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){0, 10000}, sizeof(struct timeval));
    READ(ends[1], 9);
    passing(ends);
    SHOW(option(ends[0], SOL_SOCKET, SO_TYPE) == SOCK_STREAM);
    shutdown(ends[0], SHUT_WR);
    SHOW(events(ends[1], 0));
    READ(ends[1], 9);
    SHOW(send(ends[0], "x", 1, MSG_NOSIGNAL));
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    put(ends[0], "first");
    put(ends[0], "second");
    SHOW(recv(ends[1], text, 2, MSG_TRUNC));
    READ(ends[1], 9);
    shutdown(ends[0], SHUT_WR);
    CHILD(signal(SIGPIPE, SIG_DFL); SHOW(write(ends[0], "x", 1)));
    reap();
    SHOW(listen(1, 1));
    SHOW(socket(200, SOCK_STREAM, 0));
}

/* Echoes a megabyte from a child, which is more than any buffer between them holds. */
static void stream(struct sockaddr *address, socklen_t length) {
    static char large[1 << 20];
    int family = address->sa_family, listener = socket(family, SOCK_STREAM | SOCK_NONBLOCK, 0);
    SHOW(bind(listener, address, length));
    SHOW(listen(listener, 4));
    getsockname(listener, address, &length);
    SHOW(bind(socket(family, SOCK_STREAM, 0), address, length));
    SHOW(accept(listener, NULL, NULL));
    CHILD(
        int client = socket(family, SOCK_STREAM, 0);
        large[sizeof large - 1] = 7;
        _exit(connect(client, address, length) || write(client, large, sizeof large) != sizeof large || read(client, large, 9) != 4));
    await_input(listener);
    struct sockaddr_storage peer;
    int served = accept(listener, (struct sockaddr *) &peer, &(socklen_t){sizeof peer});
    SHOW(peer.ss_family == family);
    SHOW(recv(served, large, sizeof large, MSG_WAITALL));
    SHOW(large[sizeof large - 1]);
    put(served, "done");
    READ(served, 9);
    reap();
    close(listener);
    SHOW(connect(socket(family, SOCK_STREAM, 0), address, length));
}

static void options(void) {
    int tcp = socket(AF_INET, SOCK_STREAM, 0), udp = socket(AF_INET, SOCK_DGRAM, 0);
    unsigned char byte = 7;
    SHOW(option(tcp, SOL_SOCKET, SO_RCVLOWAT));
    SHOW(setsockopt(tcp, SOL_SOCKET, SO_SNDLOWAT, &(int){1}, sizeof(int)));
    setsockopt(tcp, SOL_SOCKET, SO_OOBINLINE, &(int){5}, sizeof(int));
    SHOW(option(tcp, SOL_SOCKET, SO_OOBINLINE));
    SHOW(option(tcp, IPPROTO_TCP, TCP_MAXSEG));
    SHOW(option(tcp, IPPROTO_TCP, TCP_KEEPIDLE) > 0 && option(tcp, IPPROTO_IP, IP_TTL) > 0);
    SHOW(setsockopt(udp, IPPROTO_IP, IP_MULTICAST_TTL, &byte, 1));
    SHOW(option(udp, IPPROTO_IP, IP_MULTICAST_TTL));
    SHOW((getsockopt(udp, IPPROTO_IP, IP_MULTICAST_LOOP, &byte, &(socklen_t){1}), byte));
    SHOW(ioctl(udp, FIOASYNC, &(int){1}));
}

/* A server stops the one who accepts for it, closes first, and comes back on its port. */
static void restart(void) {
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    struct sockaddr *any = (struct sockaddr *) &address;
    int listener = socket(AF_INET, SOCK_STREAM, 0), next = socket(AF_INET, SOCK_STREAM, 0);
    int client = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    setsockopt(next, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    bind(listener, any, sizeof address);
    listen(listener, 1);
    getsockname(listener, any, &(socklen_t){sizeof address});
    connect(client, any, sizeof address);
    int served = accept(listener, NULL, NULL);
    SHOW(option(served, SOL_SOCKET, SO_REUSEADDR));
    SHOW(option(served, SOL_SOCKET, SO_ACCEPTCONN));
    CHILD(alarm(20); SHOW(accept(listener, NULL, NULL)));
    usleep(10000);
    int stopped = shutdown(listener, SHUT_RDWR);
    reap();
    SHOW(stopped + option(listener, SOL_SOCKET, SO_ACCEPTCONN));
    close(listener);
    close(served);
    READ(client, 1);
    close(client);
    SHOW(bind(next, any, sizeof address));
}

static void internet(void) {
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}}, sender;
    struct sockaddr *any = (struct sockaddr *) &address;
    stream(any, sizeof address);
    int hasty = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
    int at_once = connect(hasty, any, sizeof address) && errno == ECONNREFUSED;
    SHOW(at_once || (events(hasty, 20000) & POLLERR && option(hasty, SOL_SOCKET, SO_ERROR) == ECONNREFUSED));
    int idle = socket(AF_INET, SOCK_STREAM, 0);
    SHOW(setsockopt(idle, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)));
    SHOW(option(idle, IPPROTO_TCP, TCP_NODELAY));
    READ(idle, 1);
    SHOW(getpeername(idle, any, &(socklen_t){sizeof address}));

    char text[16] = "";
    int server = socket(AF_INET, SOCK_DGRAM, 0), client = socket(AF_INET, SOCK_DGRAM, 0);
    address.sin_port = 0;
    SHOW(bind(server, any, sizeof address));
    getsockname(server, any, &(socklen_t){sizeof address});
    SHOW(send(client, "x", 1, 0));
    SHOW(sendto(client, "ping", 4, 0, any, sizeof address));
    SHOW(recvfrom(server, text, 9, 0, (struct sockaddr *) &sender, &(socklen_t){sizeof sender}));
    printf("%s from %x\n", text, ntohl(sender.sin_addr.s_addr));
    sendto(server, "pong", 4, 0, (struct sockaddr *) &sender, sizeof sender);
    SHOW(connect(client, any, sizeof address));
    READ(client, 9);
    SHOW(send(client, "", 0, 0));
    SHOW(await_input(server) ? recv(server, text, 9, 0) : 99);
    int third = socket(AF_INET, SOCK_DGRAM, 0);
    address.sin_port = 0;
    bind(third, any, sizeof address);
    getsockname(third, any, &(socklen_t){sizeof address});
    SHOW(sendto(client, "aside", 5, 0, any, sizeof address));
    SHOW(await_input(third) ? recv(third, text, 9, 0) : 99);
    connect(third, any, sizeof address);
    send(third, "", 0, 0);
    SHOW(await_input(third) ? recv(third, text, 9, 0) : 99);
    sendto(server, "still", 5, 0, (struct sockaddr *) &sender, sizeof sender);
    SHOW(await_input(client) ? recv(client, text, 9, 0) : 99);
}

void sockets(void) {
    struct sockaddr_un named = {AF_UNIX, "socket"}, abstract = {AF_UNIX}, mailbox = {AF_UNIX, "mailbox"};
    struct stat status;
    pairs();
    stream((struct sockaddr *) &named, sizeof named);
    SHOW((stat("socket", &status), S_ISSOCK(status.st_mode)));
    sprintf(abstract.sun_path + 1, "tdb-test-%d", getpid());
    stream((struct sockaddr *) &abstract, sizeof abstract);
    int box = socket(AF_UNIX, SOCK_DGRAM, 0);
    SHOW(bind(box, (struct sockaddr *) &mailbox, sizeof mailbox));
    SHOW(sendto(socket(AF_UNIX, SOCK_DGRAM, 0), "post", 4, 0, (struct sockaddr *) &mailbox, sizeof mailbox));
    READ(box, 9);
    internet();
    options();
    restart();
}
