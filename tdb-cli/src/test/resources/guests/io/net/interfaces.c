/* Asks the kernel about the loopback interface, in each way that there is. It changes nothing. */
#include "net.h"
#include <ifaddrs.h>
#include <netdb.h>
#include <linux/rtnetlink.h>

static void through_libc(void) {
    struct ifaddrs *all;
    struct addrinfo *found;
    char name[IF_NAMESIZE];
    SHOW(getifaddrs(&all));
    for (struct ifaddrs *one = all; one; one = one->ifa_next) {
        char host[NI_MAXHOST] = "", mask[NI_MAXHOST] = "";
        if (strcmp(one->ifa_name, "lo")) continue;
        getnameinfo(one->ifa_addr, sizeof(struct sockaddr_in6), host, sizeof host, NULL, 0, NI_NUMERICHOST);
        if (one->ifa_netmask) getnameinfo(one->ifa_netmask, sizeof(struct sockaddr_in6), mask, sizeof mask, NULL, 0, NI_NUMERICHOST);
        printf("lo: family %d, flags %x, %s/%s\n", one->ifa_addr->sa_family, one->ifa_flags, host, mask);
    }
    SHOW(puts(if_indextoname(SHOW(if_nametoindex("lo")), name)));
    SHOW(if_nametoindex("no such"));
    SHOW(puts(if_nameindex()->if_name));
    SHOW(getaddrinfo("127.0.0.1", NULL, &(struct addrinfo){AI_ADDRCONFIG | AI_NUMERICHOST}, &found));
    SHOW(getaddrinfo("::1", NULL, &(struct addrinfo){AI_ADDRCONFIG | AI_NUMERICHOST}, &found));
}

static void through_ioctl(int s) {
    struct ifreq one = {"lo"}, all[64];
    struct ifconf list = {0};
    SHOW(ioctl(s, SIOCGIFFLAGS, &one) ?: one.ifr_flags);
    SHOW(ioctl(s, SIOCGIFMTU, &one) ?: one.ifr_mtu);
    SHOW(ioctl(s, SIOCGIFTXQLEN, &one) ?: one.ifr_qlen);
    SHOW(ioctl(s, SIOCGIFHWADDR, &one) ?: one.ifr_hwaddr.sa_family);
    SHOW(ioctl(s, SIOCGIFNETMASK, &one) ?: (int) (ntohl(((struct sockaddr_in *) &one.ifr_addr)->sin_addr.s_addr) >> 24));
    SHOW(ioctl(s, SIOCGIFMTU, BAD));
    SHOW(ioctl(s, SIOCGIFCONF, &list) ?: list.ifc_len / (int) sizeof one);
    list = (struct ifconf){sizeof one + 9, {(char *) all}};
    SHOW(ioctl(s, SIOCGIFCONF, &list) ?: list.ifc_len == sizeof one);
    printf("%s, family %d\n", all->ifr_name, all->ifr_addr.sa_family);
}

static void show(struct nlmsghdr *reply) {
    struct ifinfomsg *link = NLMSG_DATA(reply);
    struct rtmsg *route = NLMSG_DATA(reply);
    struct nlmsgerr *error = NLMSG_DATA(reply);
    int left = reply->nlmsg_type == RTM_NEWLINK ? IFLA_PAYLOAD(reply) : RTM_PAYLOAD(reply);
    printf("type %d, sequence %u\n", reply->nlmsg_type, reply->nlmsg_seq);
    if (reply->nlmsg_type == NLMSG_ERROR) {
        printf("  %s for type %d\n", strerrorname_np(-error->error), error->msg.nlmsg_type);
    } else if (reply->nlmsg_type == RTM_NEWLINK) {
        printf("  link %d, kind %d\n", link->ifi_index, link->ifi_type);
        for (struct rtattr *a = IFLA_RTA(link); RTA_OK(a, left); a = RTA_NEXT(a, left)) {
            if (a->rta_type == IFLA_IFNAME || a->rta_type == IFLA_QDISC) printf("  %s\n", (char *) RTA_DATA(a));
            if (a->rta_type == IFLA_MTU) printf("  mtu %d\n", *(int *) RTA_DATA(a));
        }
    } else {
        for (struct rtattr *a = RTM_RTA(route); RTA_OK(a, left); a = RTA_NEXT(a, left)) {
            if (a->rta_type == RTA_DST) printf("  to %s\n", inet_ntoa(*(struct in_addr *) RTA_DATA(a)));
            if (a->rta_type == RTA_OIF || a->rta_type == RTA_TABLE) printf("  %d is %d\n", a->rta_type, *(int *) RTA_DATA(a));
        }
    }
}

static void request(int s, int type, const void *body, size_t size) {
    static long room[2048];
    struct nlmsghdr header = {NLMSG_LENGTH(size), type, NLM_F_REQUEST, 70000 + type};
    struct sockaddr_nl from;
    writev(s, (struct iovec[]){{&header, sizeof header}, {(void *) body, size}}, 2);
    int whole = recv(s, room, sizeof header, MSG_PEEK | MSG_TRUNC);
    SHOW(whole == ((struct nlmsghdr *) room)->nlmsg_len);
    SHOW(recvfrom(s, room, sizeof room, 0, ANY(&from), SIZE(sizeof from)) == whole && from.nl_family == AF_NETLINK);
    show((struct nlmsghdr *) room);
}

static void through_netlink(void) {
    int s = socket(AF_NETLINK, SOCK_RAW, NETLINK_ROUTE);
    struct sockaddr_nl own = {AF_NETLINK, 0, 0, RTMGRP_IPV4_RULE};
    struct { struct rtmsg route; struct rtattr head; in_addr_t to; } query = {{AF_INET, 32}, {8, RTA_DST}, htonl(INADDR_LOOPBACK)};
    SHOW(bind(s, ANY(&own), sizeof own) ?: getsockname(s, ANY(&own), SIZE(sizeof own)) ?: own.nl_groups);
    request(s, RTM_GETLINK, &(struct ifinfomsg){.ifi_index = 1}, sizeof(struct ifinfomsg));
    request(s, RTM_GETLINK, &(struct ifinfomsg){.ifi_index = 999999}, sizeof(struct ifinfomsg));
    request(s, RTM_GETROUTE, &query, sizeof query);
    request(s, 9998, &query, sizeof query);
}

void interfaces(void) {
    through_libc();
    through_ioctl(socket(AF_INET, SOCK_DGRAM, 0));
    through_ioctl(socket(AF_UNIX, SOCK_DGRAM, 0));
    through_netlink();
}
