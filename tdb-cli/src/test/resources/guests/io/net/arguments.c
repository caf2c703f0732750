/* Odd and bad arguments for every call, on each kind of socket. */
#include "net.h"
#include <linux/netlink.h>

#define MAKE(...) ({ int made = socket(__VA_ARGS__); made < 0 ? -1 : close(made); })

static char text[300000];

static void making(void) {
    int ends[2];
    SHOW(MAKE(-1, SOCK_STREAM, 0));
    SHOW(MAKE(AF_UNSPEC, SOCK_STREAM, 0));
    SHOW(MAKE(AF_INET, 0, 0));
    SHOW(MAKE(AF_INET, 11, 0));
    SHOW(MAKE(AF_UNIX, 15, 0));
    SHOW(MAKE(AF_INET, SOCK_STREAM | 0x100, 0));
    SHOW(MAKE(AF_INET, SOCK_STREAM, IPPROTO_UDP));
    SHOW(MAKE(AF_INET, SOCK_DGRAM, IPPROTO_TCP));
    SHOW(MAKE(AF_INET, SOCK_STREAM, -1));
    SHOW(MAKE(AF_INET, SOCK_STREAM, 70000));
    SHOW(MAKE(AF_INET, SOCK_RDM, 0));
    SHOW(MAKE(AF_INET, SOCK_RAW, 0));
    SHOW(MAKE(AF_INET, SOCK_RAW, IPPROTO_ICMP));
    SHOW(MAKE(AF_INET, SOCK_DGRAM, IPPROTO_ICMP));
    SHOW(MAKE(AF_PACKET, SOCK_RAW, 0));
    SHOW(MAKE(AF_NETLINK, SOCK_STREAM, 0));
    SHOW(MAKE(AF_NETLINK, SOCK_RAW, 99));
    SHOW(MAKE(AF_UNIX, SOCK_STREAM, 1));
    SHOW(MAKE(AF_UNIX, SOCK_STREAM, 6));
    SHOW(MAKE(AF_UNIX, SOCK_RDM, 0));
    SHOW(option(socket(AF_UNIX, SOCK_RAW, 0), SOL_SOCKET, SO_TYPE));
    SHOW(socketpair(AF_INET, SOCK_STREAM, 0, ends));
    SHOW(socketpair(AF_INET, SOCK_STREAM, 17, ends));
    SHOW(socketpair(AF_UNIX, SOCK_STREAM, 0, BAD));
    SHOW(socketpair(AF_UNIX, SOCK_STREAM | 0x100, 0, ends));
    SHOW(socketpair(99, SOCK_STREAM, 0, ends));
    pipe(ends);
    SHOW(bind(ends[0], ANY(text), 16));
    SHOW(recv(ends[0], text, 1, 0));
    SHOW(shutdown(-1, 9));
    SHOW(accept4(ends[0], NULL, NULL, 0));
    SHOW(option(ends[0], SOL_SOCKET, SO_TYPE));
}

static void headers(int s) {
    struct iovec one = {text, 1};
    long space[8] = {0};
    SHOW(sendmsg(s, BAD, 0));
    SHOW(recvmsg(s, BAD, 0));
    SHOW(sendmsg(s, &(struct msghdr){NULL, 0, &one, 1025}, 0));
    SHOW(recvmsg(s, &(struct msghdr){NULL, 0, &one, 1025}, 0));
    SHOW(sendmsg(s, &(struct msghdr){NULL, 0, BAD, 1}, 0));
    SHOW(sendmsg(s, &(struct msghdr){text, -1, &one, 1}, 0));
    SHOW(recvmsg(s, &(struct msghdr){text, -1, &one, 1}, 0));
    SHOW(sendmsg(s, &(struct msghdr){NULL, 0, &(struct iovec){text, -1}, 1}, 0));
    SHOW(sendmsg(s, &(struct msghdr){NULL, 0, &one, 1, BAD, 64}, 0));
    SHOW(sendmsg(s, &(struct msghdr){NULL, 0, &one, 1, text, -1}, 0));
    SHOW(sendmsg(s, &(struct msghdr){NULL, 0, &one, 1, space, sizeof space}, 0));
    SHOW(send_with(s, SOL_SOCKET, 99, space, 4));
    SHOW(send_with(s, 999, 1, space, 4));
    SHOW(send_with(s, SOL_SOCKET, SCM_CREDENTIALS, space, 4));
    SHOW(send_with(s, SOL_SOCKET, SCM_RIGHTS, text, 254 * sizeof(int)));
    SHOW(pass(s, 999));
    SHOW(sendmmsg(s, NULL, 0, 0));
    SHOW(sendmmsg(s, BAD, 1, 0));
    SHOW(recvmmsg(s, BAD, 1, 0, NULL));
    SHOW(recvmmsg(s, (void *) text, 1, 0, &(struct timespec){0, -1}));
}

static void common(int s) {
    struct sockaddr_storage name;
    socklen_t size = 1;
    SHOW(getsockname(s, ANY(&name), &size) ?: size);
    SHOW(getsockname(s, NULL, SIZE(16)));
    SHOW(getsockname(s, ANY(&name), BAD));
    SHOW(getsockname(s, ANY(&name), SIZE(-1)));
    SHOW(getpeername(s, ANY(&name), SIZE(sizeof name)));
    SHOW(accept(s, NULL, NULL));
    SHOW(accept4(s, NULL, NULL, 1));
    SHOW(shutdown(s, 3));
    SHOW(recv(s, text, 1, MSG_DONTWAIT));
    SHOW(recv(s, BAD, 1, MSG_DONTWAIT));
    SHOW(recv(s, text, 1, MSG_DONTWAIT | MSG_OOB));
    SHOW(recv(s, text, 1, MSG_DONTWAIT | MSG_ERRQUEUE));
    SHOW(setsockopt(s, SOL_SOCKET, SO_KEEPALIVE, text, 3));
    SHOW(setsockopt(s, SOL_SOCKET, SO_KEEPALIVE, text, -1));
    SHOW(setsockopt(s, SOL_SOCKET, SO_KEEPALIVE, text, 99));
    SHOW(setsockopt(s, SOL_SOCKET, SO_KEEPALIVE, NULL, 4));
    SHOW(setsockopt(s, SOL_SOCKET, SO_LINGER, text, 4));
    SHOW(setsockopt(s, SOL_SOCKET, SO_RCVTIMEO, text, 4));
    SHOW(setsockopt(s, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){0, 1000000}, sizeof(struct timeval)));
    SHOW(SET(s, SOL_SOCKET, SO_TYPE, 1));
    SHOW(SET(s, SOL_SOCKET, 9999, 1));
    SHOW(SET(s, 9999, 1, 1));
    SHOW(SET(s, IPPROTO_TCP, TCP_NODELAY, 1));
    SHOW(SET(s, IPPROTO_IP, IP_TTL, 999));
    SHOW(option(s, SOL_SOCKET, 9999));
    SHOW(option(s, 9999, 1));
    SHOW(option(s, IPPROTO_IPV6, IPV6_V6ONLY));
    SHOW(getsockopt(s, SOL_SOCKET, SO_TYPE, BAD, SIZE(4)));
    SHOW(getsockopt(s, SOL_SOCKET, SO_TYPE, text, BAD));
    SHOW(getsockopt(s, SOL_SOCKET, SO_TYPE, text, SIZE(-1)));
    SHOW((size = 99, getsockopt(s, SOL_SOCKET, SO_TYPE, &name, &size) ?: size));
    SHOW((size = 0, getsockopt(s, SOL_SOCKET, SO_TYPE, NULL, &size) ?: size));
    SHOW(option(s, SOL_SOCKET, SO_DOMAIN) * 10000 + option(s, SOL_SOCKET, SO_PROTOCOL) * 100 + option(s, SOL_SOCKET, SO_TYPE));
    SHOW(ask(s, FIONREAD));
    SHOW(ask(s, TIOCOUTQ));
    SHOW(isatty(s) ?: -1);
    SHOW(lseek(s, 0, SEEK_SET));
    SHOW(events(s, 0));
}

static void fresh(int family, int type) {
    int s = socket(family, type, 0);
    struct sockaddr_storage own = {family}, other = {family == AF_UNIX ? AF_INET : AF_UNIX};
    printf("-- fresh %d %d\n", family, type);
    common(s);
    SHOW(bind(s, BAD, 16));
    SHOW(bind(s, ANY(&own), 0));
    SHOW(bind(s, ANY(&own), 1));
    SHOW(bind(s, ANY(&own), -1));
    SHOW(bind(s, ANY(&own), 129));
    SHOW(bind(s, ANY(&other), 32));
    SHOW(connect(s, BAD, 16));
    SHOW(connect(s, ANY(&own), 1));
    SHOW(connect(s, ANY(&own), 2));
    SHOW(connect(s, ANY(&other), 32));
    SHOW(connect(s, &(struct sockaddr){AF_UNSPEC}, sizeof(struct sockaddr)));
    if (family == AF_NETLINK) return;
    SHOW(send(s, "x", 1, 0));
    SHOW(send(s, "x", 1, MSG_OOB));
    SHOW(write(s, "", 0));
    SHOW(sendto(s, "x", 1, 0, ANY(&own), 2));
    SHOW(sendto(s, "x", 1, 0, ANY(&own), 0));
    SHOW(sendto(s, "x", 1, 0, ANY(&own), 200));
    SHOW(sendto(s, "x", 1, 0, BAD, 16));
    if (family == AF_UNIX) SHOW(listen(s, 1));
    SHOW(shutdown(s, SHUT_RDWR));
}

static void connected(const char *kind, int ends[2]) {
    int s = ends[0];
    printf("-- connected %s\n", kind);
    common(s);
    SHOW(listen(s, 1));
    SHOW(send(s, BAD, 1, 0));
    SHOW(recv(s, text, 0, MSG_DONTWAIT));
    put(ends[1], "abc");
    SHOW(recv(s, BAD, 3, 0));
    SHOW(recv(s, text + 99, 3, MSG_DONTWAIT));
    put(ends[1], "abc");
    SHOW(recv(s, NULL, 0, MSG_PEEK | MSG_TRUNC));
    SHOW(recvfrom(s, text + 99, 3, 0, ANY(text + 200), SIZE(-1)));
    memset(text, 0, 999);
    if (option(s, SOL_SOCKET, SO_TYPE) != SOCK_STREAM) SHOW(send(s, text, sizeof text, 0));
    headers(s);
    close(ends[1]);
}

static void naming(int type) {
    int s = socket(AF_UNIX, type, 0), t = socket(AF_UNIX, type | SOCK_NONBLOCK, 0), other = socket(AF_UNIX, type == SOCK_DGRAM ? SOCK_STREAM : SOCK_DGRAM, 0);
    struct sockaddr_un name = {AF_UNIX};
    socklen_t size = sizeof name;
    printf("-- naming %d\n", type);
    close(make("plain", ""));
    SHOW(bind_to(s, "plain"));
    SHOW(bind_to(s, "none/s"));
    SHOW(bind_to(s, "plain/s"));
    SHOW(bind_to(s, "new/"));
    SHOW(bind_to(s, "."));
    SHOW(bind(s, ANY(&(struct sockaddr_storage){AF_UNIX}), 111));
    SHOW(connect_to(s, "none"));
    SHOW(connect_to(s, "plain"));
    SHOW(connect_to(s, "@tdb nobody"));
    SHOW(send_to(s, "x", "none"));
    SHOW(bind_to(s, "named"));
    SHOW(bind_to(s, "named"));
    SHOW(bind_to(s, "second"));
    SHOW(access("second", F_OK));
    SHOW(bind_to(s, ""));
    SHOW(getsockname(s, ANY(&name), &size) ?: printf("%s %d\n", name.sun_path, size));
    SHOW(connect_to(other, "named"));
    SHOW(connect_to(t, "named"));
    SHOW(listen(s, 1));
    SHOW(option(s, SOL_SOCKET, SO_ACCEPTCONN));
    SHOW(ask(s, FIONREAD));
    chmod("named", 0);
    SHOW(getuid() && connect_to(t, "named") && errno == EACCES);
    chmod("named", 0700);
    SHOW(connect_to(t, "named"));
    SHOW(connect_to(t, "named"));
    SHOW(send_to(t, "x", "named"));
    for (int i = 0; i < 2; i++) SHOW(connect_to(socket(AF_UNIX, type | SOCK_NONBLOCK, 0), "named"));
    SHOW(bind_to(t, ""));
    SHOW((size = sizeof name, getsockname(t, ANY(&name), &size) ?: size));
    close(s);
    SHOW(events(t, 0));
    SHOW(recv(t, text, 1, MSG_DONTWAIT));
    SHOW(send(t, "x", 1, 0));
    SHOW(send(t, "x", 1, 0));
    unlink("named");
}

void arguments(void) {
    int ends[2], types[] = {SOCK_STREAM, SOCK_DGRAM, SOCK_SEQPACKET};
    struct sockaddr_in first, second;
    making();
    for (int i = 0; i < 3; i++) {
        fresh(AF_UNIX, types[i]);
        socketpair(AF_UNIX, types[i], 0, ends);
        connected("unix", ends);
        naming(types[i]);
    }
    fresh(AF_INET, SOCK_STREAM);
    fresh(AF_INET, SOCK_DGRAM);
    fresh(AF_NETLINK, SOCK_RAW);
    tcp_pair(ends);
    connected("tcp", ends);
    ends[0] = bound(SOCK_DGRAM, &first);
    ends[1] = bound(SOCK_DGRAM, &second);
    connect(ends[0], ANY(&second), sizeof second);
    connect(ends[1], ANY(&first), sizeof first);
    connected("udp", ends);
}
