#include "net.h"
#include <linux/filter.h>

#define ROUND(socket, level, name, value) report(#name, SET(socket, level, name, value) ?: option(socket, level, name))

static void numbers(int tcp, int udp) {
    ROUND(tcp, SOL_SOCKET, SO_REUSEADDR, 5);
    ROUND(tcp, SOL_SOCKET, SO_REUSEPORT, 1);
    ROUND(tcp, SOL_SOCKET, SO_SNDBUF, 30000);
    ROUND(tcp, SOL_SOCKET, SO_RCVBUF, 1);
    ROUND(tcp, SOL_SOCKET, SO_PRIORITY, 3);
    ROUND(tcp, SOL_SOCKET, SO_RCVLOWAT, 0);
    ROUND(udp, SOL_SOCKET, SO_BROADCAST, 1);
    ROUND(udp, SOL_SOCKET, SO_DONTROUTE, 1);
    ROUND(udp, SOL_SOCKET, SO_TIMESTAMPNS, 1);
    ROUND(udp, SOL_SOCKET, SO_MAX_PACING_RATE, 70000);
    ROUND(tcp, IPPROTO_TCP, TCP_KEEPIDLE, 300);
    ROUND(tcp, IPPROTO_TCP, TCP_KEEPCNT, 999);
    ROUND(tcp, IPPROTO_TCP, TCP_CORK, 1);
    ROUND(tcp, IPPROTO_TCP, TCP_USER_TIMEOUT, 70000);
    ROUND(udp, IPPROTO_IP, IP_TOS, 16);
    ROUND(udp, IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_DO);
    ROUND(udp, IPPROTO_UDP, UDP_CORK, 1);
}

static void structs(int s) {
    struct linger linger = {1, 300};
    struct timeval time = {3, 500000};
    socklen_t size = 99;
    long wide[16];
    SHOW(setsockopt(s, SOL_SOCKET, SO_LINGER, &linger, sizeof linger));
    SHOW(getsockopt(s, SOL_SOCKET, SO_LINGER, memset(&linger, 0, sizeof linger), SIZE(sizeof linger)) ?: linger.l_onoff + linger.l_linger);
    SHOW(setsockopt(s, SOL_SOCKET, SO_SNDTIMEO, &time, sizeof time));
    SHOW(getsockopt(s, SOL_SOCKET, SO_SNDTIMEO, wide, &size) ?: size == sizeof time);
    memcpy(&time, wide, sizeof time);
    SHOW(time.tv_sec * 1000000 + time.tv_usec);
}

static void connection(void) {
    struct sockaddr_in address, peer;
    struct tcp_info info;
    char name[16] = "";
    int listener = bound(SOCK_STREAM, &address), client = socket(AF_INET, SOCK_STREAM, 0);
    listen(listener, 1);
    setsockopt(listener, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){0, 20000}, sizeof(struct timeval));
    SET(listener, IPPROTO_TCP, TCP_NODELAY, 1);
    SHOW(accept(listener, NULL, NULL));
    SHOW(setsockopt(client, IPPROTO_TCP, TCP_CONGESTION, "reno", 4));
    SHOW(setsockopt(client, SOL_SOCKET, SO_BINDTODEVICE, "lo", 3));
    connect(client, ANY(&address), sizeof address);
    await_input(listener);
    int served = accept(listener, NULL, NULL);
    SHOW(option(served, IPPROTO_TCP, TCP_NODELAY));
    READ(served, 1);
    SHOW(getsockopt(client, IPPROTO_TCP, TCP_CONGESTION, name, SIZE(sizeof name)) ?: puts(name));
    SHOW(getsockopt(client, SOL_SOCKET, SO_BINDTODEVICE, name, SIZE(sizeof name)) ?: puts(name));
    SHOW(getsockopt(client, SOL_SOCKET, SO_PEERNAME, &peer, SIZE(sizeof peer)) ?: memcmp(&peer, &address, sizeof peer));
    SHOW(getsockopt(client, IPPROTO_TCP, TCP_INFO, &info, SIZE(sizeof info)));
    printf("state %d, scale %d, mtu %u, window %u\n", info.tcpi_state, info.tcpi_rcv_wscale, info.tcpi_pmtu, info.tcpi_snd_cwnd);
    setsockopt(client, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
    close(client);
    await_input(served);
    SHOW(option(served, SOL_SOCKET, SO_ERROR) == ECONNRESET);
}

/* The groups are joined on loopback. */
static void multicast(void) {
    int udp = socket(AF_INET, SOCK_DGRAM, 0), lo = if_nametoindex("lo");
    struct ip_mreqn join = {{inet_addr("239.255.7.7")}, {0}, lo};
    struct group_req group = {lo};
    struct group_source_req source = {lo};
    struct group_filter filter = {lo, .gf_numsrc = 1};
    struct sockaddr_in address = {AF_INET, 0, {inet_addr("239.255.7.8")}}, sender = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    memcpy(&group.gr_group, &address, sizeof address);
    source.gsr_group = filter.gf_group = group.gr_group;
    memcpy(&source.gsr_source, &sender, sizeof sender);
    SHOW(setsockopt(udp, IPPROTO_IP, IP_ADD_MEMBERSHIP, &join, sizeof join));
    SHOW(setsockopt(udp, IPPROTO_IP, IP_ADD_MEMBERSHIP, &join, sizeof join));
    SHOW(setsockopt(udp, IPPROTO_IP, IP_MULTICAST_IF, &join, sizeof join));
    SHOW(setsockopt(udp, IPPROTO_IP, IP_DROP_MEMBERSHIP, &join, sizeof join));
    SHOW(setsockopt(udp, IPPROTO_IP, MCAST_JOIN_GROUP, &group, sizeof group));
    SHOW(setsockopt(udp, IPPROTO_IP, MCAST_BLOCK_SOURCE, &source, sizeof source));
    SHOW(getsockopt(udp, IPPROTO_IP, MCAST_MSFILTER, &filter, SIZE(sizeof filter)) ?: filter.gf_numsrc);
    SHOW(memcmp(filter.gf_slist, &sender, 8));
    SHOW(setsockopt(udp, IPPROTO_IP, MCAST_LEAVE_GROUP, &group, sizeof group));
}

/* Keeps what starts with "k". */
static void filtered(int receiver, int sender, int offset) {
    struct sock_filter back[4], code[] = {
        BPF_STMT(BPF_LD | BPF_B | BPF_ABS, offset), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 'k', 0, 1),
        BPF_STMT(BPF_RET | BPF_K, 999), BPF_STMT(BPF_RET | BPF_K, 0)};
    socklen_t count = 4;
    SHOW(setsockopt(receiver, SOL_SOCKET, SO_ATTACH_FILTER, &(struct sock_fprog){2, code}, sizeof(struct sock_fprog)));
    SHOW(setsockopt(receiver, SOL_SOCKET, SO_ATTACH_FILTER, &(struct sock_fprog){4, BAD}, sizeof(struct sock_fprog)));
    SHOW(setsockopt(receiver, SOL_SOCKET, SO_ATTACH_FILTER, &(struct sock_fprog){4, code}, sizeof(struct sock_fprog)));
    SHOW(getsockopt(receiver, SOL_SOCKET, SO_GET_FILTER, back, &count) ?: count + memcmp(back, code, sizeof code));
    put(sender, "lost");
    put(sender, "kept");
    READ(receiver, 9);
}

static void six(void) {
    struct sockaddr_in6 address = {AF_INET6, 0, 0, IN6ADDR_LOOPBACK_INIT}, local, from;
    struct in6_pktinfo info;
    int udp = socket(AF_INET6, SOCK_DGRAM, 0), lo = if_nametoindex("lo");
    if (SHOW(bind(udp, ANY(&address), sizeof address))) return;
    getsockname(udp, ANY(&address), SIZE(sizeof address));
    ROUND(udp, IPPROTO_IPV6, IPV6_UNICAST_HOPS, 9);
    ROUND(udp, IPPROTO_IPV6, IPV6_RECVPKTINFO, 1);
    ROUND(udp, IPPROTO_IPV6, 33 /* IPV6_FLOWINFO_SEND */, 1);
    address.sin6_flowinfo = htonl(0x2800000);
    SHOW(connect(udp, ANY(&address), sizeof address));
    SHOW(getpeername(udp, ANY(&from), SIZE(sizeof from)) ?: ntohl(from.sin6_flowinfo));
    put(udp, "x");
    SHOW(receive_with(udp, 0, IPPROTO_IPV6, IPV6_PKTINFO, &info) + info.ipi6_ifindex);
    struct ipv6_mreq join = {.ipv6mr_interface = lo};
    inet_pton(AF_INET6, "ff01::77", &join.ipv6mr_multiaddr);
    SHOW(setsockopt(udp, IPPROTO_IPV6, IPV6_JOIN_GROUP, &join, sizeof join));
    int scoped = socket(AF_INET6, SOCK_DGRAM, 0);
    local = (struct sockaddr_in6){AF_INET6, 0, 0, join.ipv6mr_multiaddr, lo};
    SHOW(bind(scoped, ANY(&local), sizeof local));
    SHOW(getsockname(scoped, ANY(&from), SIZE(sizeof from)) ?: from.sin6_scope_id);
}

static void credentials(void) {
    int ends[2];
    struct ucred who;
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    SHOW(getsockopt(ends[0], SOL_SOCKET, SO_PEERCRED, &who, SIZE(sizeof who)) ?: who.pid == getpid() && who.uid == getuid());
    ROUND(ends[1], SOL_SOCKET, SO_PASSCRED, 1);
    put(ends[0], "own");
    int child = fork();
    if (!child) _exit(write(ends[0], "child", 5));
    reap();
    SHOW(receive_with(ends[1], 0, SOL_SOCKET, SCM_CREDENTIALS, &who) + (who.pid == getpid()));
    SHOW(receive_with(ends[1], 0, SOL_SOCKET, SCM_CREDENTIALS, &who) + (who.pid == child));
    SHOW(send_with(ends[0], SOL_SOCKET, SCM_CREDENTIALS, &(struct ucred){getpid(), getuid(), getgid()}, sizeof who));
    SHOW(send_with(ends[0], SOL_SOCKET, SCM_CREDENTIALS, &(struct ucred){getpid(), getuid() + 1, getgid()}, sizeof who));
    structs(ends[0]);
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    ROUND(ends[0], SOL_SOCKET, SO_SNDBUF, 4096);
    SHOW(send(ends[0], calloc(1, 9000), 9000, 0));
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    put(ends[0], "abcdef");
    ROUND(ends[1], SOL_SOCKET, SO_PEEK_OFF, 2);
    char text[9] = "";
    SHOW(recv(ends[1], text, 2, MSG_PEEK) + recv(ends[1], text + 2, 2, MSG_PEEK) + puts(text));
}

void options(void) {
    struct sockaddr_in address;
    int ends[2], tcp = socket(AF_INET, SOCK_STREAM, 0);
    numbers(tcp, socket(AF_INET, SOCK_DGRAM, 0));
    structs(tcp);
    connection();
    multicast();
    ends[0] = bound(SOCK_DGRAM, &address);
    connect(ends[0], ANY(&address), sizeof address);
    filtered(ends[0], ends[0], sizeof(struct udphdr));
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    filtered(ends[0], ends[1], 0);
    six();
    credentials();
}
