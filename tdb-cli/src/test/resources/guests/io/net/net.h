/* Every socket here talks to this program or its host build, on loopback or in the working folder. */
#include "check.h"
#include <arpa/inet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <stddef.h>
#include <sys/socket.h>
#include <sys/un.h>

#define ANY(address) ((struct sockaddr *) (address))
#define BAD ((void *) 8)
#define SIZE(n) (&(socklen_t){n})
#define SET(socket, level, name, value) setsockopt(socket, level, name, &(int){value}, sizeof(int))

static inline int option(int socket, int level, int name) {
    int value = -7;
    return getsockopt(socket, level, name, &value, SIZE(sizeof value)) ? -1 : value;
}

static inline int ask(int socket, unsigned long request) {
    int value = -7;
    return ioctl(socket, request, &value) ? -1 : value;
}

static inline int bound(int type, struct sockaddr_in *address) {
    int made = socket(AF_INET, type, 0);
    *address = (struct sockaddr_in){AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    bind(made, ANY(address), sizeof *address);
    getsockname(made, ANY(address), SIZE(sizeof *address));
    return made;
}

static inline void tcp_pair(int ends[2]) {
    struct sockaddr_in address;
    int listener = bound(SOCK_STREAM, &address);
    listen(listener, 1);
    ends[0] = socket(AF_INET, SOCK_STREAM, 0);
    connect(ends[0], ANY(&address), sizeof address);
    ends[1] = accept(listener, NULL, NULL);
    close(listener);
}

/* A name that starts with @ is an abstract one. */
static inline socklen_t unix_address(struct sockaddr_un *address, const char *name) {
    *address = (struct sockaddr_un){AF_UNIX};
    memcpy(address->sun_path, name, strlen(name));
    if (*name == '@') address->sun_path[0] = 0;
    return offsetof(struct sockaddr_un, sun_path) + strlen(name);
}

static inline int bind_to(int socket, const char *name) {
    struct sockaddr_un address;
    return bind(socket, ANY(&address), unix_address(&address, name));
}

static inline int connect_to(int socket, const char *name) {
    struct sockaddr_un address;
    return connect(socket, ANY(&address), unix_address(&address, name));
}

static inline int send_to(int socket, const char *text, const char *name) {
    struct sockaddr_un address;
    return sendto(socket, text, strlen(text), 0, ANY(&address), unix_address(&address, name));
}

static inline int send_with(int socket, int level, int type, const void *content, size_t size) {
    long space[300] = {0};
    struct cmsghdr *part = (struct cmsghdr *) space;
    *part = (struct cmsghdr){CMSG_LEN(size), level, type};
    memcpy(CMSG_DATA(part), content, size);
    struct iovec byte = {"c", 1};
    return sendmsg(socket, &(struct msghdr){NULL, 0, &byte, 1, space, CMSG_SPACE(size)}, 0);
}

/* Receives once. Returns the size of the ancillary data of this kind, or -2 if none came. */
static inline int receive_with(int socket, int flags, int level, int type, void *content) {
    long space[64];
    char text[64];
    struct iovec room = {text, sizeof text};
    struct msghdr message = {NULL, 0, &room, 1, space, sizeof space};
    if (recvmsg(socket, &message, flags) < 0) return -1;
    for (struct cmsghdr *part = CMSG_FIRSTHDR(&message); part; part = CMSG_NXTHDR(&message, part))
        if (part->cmsg_level == level && part->cmsg_type == type) {
            memcpy(content, CMSG_DATA(part), part->cmsg_len - CMSG_LEN(0));
            return part->cmsg_len - CMSG_LEN(0);
        }
    return -2;
}

static inline int pass(int socket, int file) { return send_with(socket, SOL_SOCKET, SCM_RIGHTS, &file, sizeof file); }

static inline int take(int socket) {
    int file;
    return receive_with(socket, 0, SOL_SOCKET, SCM_RIGHTS, &file) == sizeof file ? file : -1;
}

void arguments(void), options(void), messages(void), interfaces(void), neighbours(const char *host);
int neighbour(char **words);
