#include "net.h"
#include <linux/sockios.h>
#include <sys/epoll.h>
#include <sys/time.h>
#include <time.h>
#include <linux/errqueue.h>

static volatile int urgent;
static char text[64];

static void count(int signal) { urgent += signal == SIGURG; }

static void out_of_band(int ends[2]) {
    urgent = 0;
    signal(SIGURG, count);
    fcntl(ends[1], F_SETOWN, getpid());
    put(ends[0], "ab");
    if (SHOW(send(ends[0], "c!", 2, MSG_OOB)) < 0) return;
    put(ends[0], "de");
    for (int i = 0; i < 2000 && !urgent; i++) usleep(5000);
    SHOW(urgent);
    SHOW(poll(&(struct pollfd){ends[1], POLLPRI}, 1, 20000));
    int set = epoll_create1(0);
    epoll_ctl(set, EPOLL_CTL_ADD, ends[1], &(struct epoll_event){EPOLLPRI});
    SHOW(epoll_wait(set, &(struct epoll_event){0}, 1, 0));
    SHOW(sockatmark(ends[1]));
    SHOW(recv(ends[1], text, 9, MSG_OOB) + *text);
    SHOW(recv(ends[1], text, 9, MSG_OOB));
    READ(ends[1], 3);
    SHOW(sockatmark(ends[1]));
    READ(ends[1], 9);
    shutdown(ends[0], SHUT_WR);
    SHOW(poll(&(struct pollfd){ends[1], POLLRDHUP}, 1, 20000));
}

static void waiting(int ends[2]) {
    put(ends[0], "12");
    SET(ends[1], SOL_SOCKET, SO_RCVLOWAT, 4);
    CHILD(usleep(20000); put(ends[0], "3456"));
    SHOW(recv(ends[1], text, 9, 0));
    reap();
    SET(ends[1], SOL_SOCKET, SO_RCVLOWAT, 1);
}

static void streams(void) {
    int ends[2];
    tcp_pair(ends);
    waiting(ends);
    put(ends[0], "12");
    CHILD(usleep(20000); put(ends[0], "345"));
    SHOW(recv(ends[1], text, 5, MSG_PEEK | MSG_WAITALL));
    reap();
    SHOW(recv(ends[1], NULL, 3, MSG_TRUNC));
    READ(ends[1], 9);
    out_of_band(ends);
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    waiting(ends);
    out_of_band(ends);
}

static void batches(int receiver, int sender) {
    struct iovec room = {text, 2};
    struct mmsghdr batch[3] = {{{NULL, 0, &room, 1}}, {{NULL, 0, &room, 1}}, {{NULL, 0, &room, 1}}};
    SHOW(write(sender, "", 0));
    CHILD(usleep(20000); put(sender, "abc"); usleep(20000); put(sender, "d"));
    SHOW(recvmmsg(receiver, batch, 3, 0, NULL));
    reap();
    for (int i = 0; i < 3; i++) printf("  %u bytes, flags %x\n", batch[i].msg_len, batch[i].msg_hdr.msg_flags);
    SHOW(sendmmsg(sender, batch, 3, 0));
    SHOW(ask(receiver, FIONREAD));
    SHOW(recvmmsg(receiver, batch, 3, 0, &(struct timespec){0, 0}));
    SHOW(recvmmsg(receiver, batch, 3, MSG_WAITFORONE, NULL));
    SHOW(shutdown(receiver, SHUT_RD));
    SHOW(recv(receiver, text, 9, 0));
    SHOW(recv(receiver, text, 9, MSG_DONTWAIT));
    SHOW(shutdown(sender, SHUT_WR));
    SHOW(send(sender, "x", 1, 0));
}

static void datagrams(void) {
    struct sockaddr_in address, closed;
    struct in_pktinfo info;
    struct timeval time;
    struct { struct sock_extended_err error; struct sockaddr_in offender; } failure;
    int number, udp = bound(SOCK_DGRAM, &address), lonely = socket(AF_INET, SOCK_DGRAM, 0);
    connect(udp, ANY(&address), sizeof address);
    SHOW(ioctl(udp, SIOCGSTAMP, &time));
    send(udp, "cor", 3, MSG_MORE);
    SHOW(ask(udp, SIOCOUTQ) > 0);
    send(udp, "ked", 3, 0);
    READ(udp, 9);
    SHOW(ioctl(udp, SIOCGSTAMP, &time) ?: time.tv_sec > 1e9 && time.tv_usec < 1000000);
    SET(udp, IPPROTO_IP, IP_PKTINFO, 1);
    SET(udp, IPPROTO_IP, IP_RECVTTL, 1);
    SET(udp, SOL_SOCKET, SO_TIMESTAMP, 1);
    SHOW(send_with(udp, IPPROTO_IP, IP_TTL, &(int){7}, sizeof(int)));
    SHOW(receive_with(udp, MSG_PEEK, IPPROTO_IP, IP_TTL, &number) + number);
    SHOW(receive_with(udp, MSG_PEEK, IPPROTO_IP, IP_PKTINFO, &info) + info.ipi_ifindex + (ntohl(info.ipi_addr.s_addr) >> 24));
    SHOW(receive_with(udp, MSG_PEEK, SOL_SOCKET, SCM_TIMESTAMP, &time) == sizeof time && time.tv_sec > 1e9 && time.tv_usec < 1000000);
    long space[8];
    struct msghdr small = {NULL, 0, NULL, 0, space, CMSG_LEN(2)};
    SHOW(recvmsg(udp, &small, 0) ?: small.msg_flags + (CMSG_FIRSTHDR(&small)->cmsg_len == CMSG_LEN(2)));
    batches(udp, udp);

    /* Its port stays this program's, and takes nothing but from itself. */
    int deaf = bound(SOCK_DGRAM, &closed);
    connect(deaf, ANY(&closed), sizeof closed);
    SET(lonely, IPPROTO_IP, IP_RECVERR, 1);
    sendto(lonely, "x", 1, 0, ANY(&closed), sizeof closed);
    SHOW(poll(&(struct pollfd){lonely, 0}, 1, 20000));
    SHOW(receive_with(lonely, MSG_ERRQUEUE, IPPROTO_IP, IP_RECVERR, &failure));
    SHOW(failure.error.ee_errno == ECONNREFUSED && failure.offender.sin_family == AF_INET);
}

static void records(void) {
    int ends[2], file;
    socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends);
    pass(ends[0], make("peeked", "twice"));
    SHOW(receive_with(ends[1], MSG_PEEK | MSG_CMSG_CLOEXEC, SOL_SOCKET, SCM_RIGHTS, &file));
    SHOW(fcntl(file, F_GETFD));
    READ(file, 2);
    READ(take(ends[1]), 9);
    batches(ends[1], ends[0]);
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    batches(ends[1], ends[0]);
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    bind_to(ends[0], "taken");
    SHOW(send_to(socket(AF_UNIX, SOCK_DGRAM, 0), "x", "taken"));
}

void messages(void) {
    streams();
    datagrams();
    records();
}
