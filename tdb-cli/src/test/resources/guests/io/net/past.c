/* Between two marks it uses up and closes its sockets. A debugger goes back to the first, and changes the turn. */
#include "net.h"

int turn = 1;

void mark(void) {}

int main(int argc, char **argv) {
    struct sockaddr_in box, door;
    int tcp[2], ends[2];
    setvbuf(stdout, NULL, _IOLBF, 0);
    chdir(argv[1]);
    int udp = bound(SOCK_DGRAM, &box), listener = bound(SOCK_STREAM, &door), client = socket(AF_INET, SOCK_STREAM, 0);
    int fresh = socket(AF_UNIX, SOCK_STREAM, 0), named = socket(AF_UNIX, SOCK_STREAM, 0);
    SET(listener, SOL_SOCKET, SO_REUSEADDR, 1);
    listen(listener, 1);
    bind_to(named, "early");
    listen(named, 1);
    sendto(udp, "one", 3, 0, ANY(&box), sizeof box);
    sendto(udp, "two", 3, 0, ANY(&box), sizeof box);
    tcp_pair(tcp);
    put(tcp[0], "stream");
    /* Only the host's sockets have this option, so the pair moves there. */
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    SET(ends[1], SOL_SOCKET, SO_TIMESTAMP, 1);
    pass(ends[0], make("passed", "passed"));
    mark();
    char text[9] = "";
    printf("turn %d:", turn);
    printf(" %d", (int) recv(udp, text, turn == 1 ? 1 : 8, 0));
    printf(" %s", recv(udp, text, 8, 0) == 3 ? text : "?");
    printf(" %s", await_input(tcp[1]) && read(tcp[1], text, 8) == 6 ? text : "?");
    printf(" file %d", (int) pread(take(ends[1]), text, 8, 0));
    printf(" ttl %d", option(udp, IPPROTO_IP, IP_MULTICAST_TTL));
    SET(udp, IPPROTO_IP, IP_MULTICAST_TTL, 5);
    printf(" bind %d", bind_to(fresh, "made"));
    if (turn == 1) {
        bind_to(socket(AF_UNIX, SOCK_DGRAM, 0), "gone");
        bind_to(socket(AF_UNIX, SOCK_DGRAM, 0), "replaced");
    }
    printf(" tcp %d", connect(client, ANY(&door), sizeof door) ?: close(accept(listener, NULL, NULL)));
    printf(" unix %d\n", connect_to(socket(AF_UNIX, SOCK_STREAM, 0), "early") ?: close(accept(named, NULL, NULL)));
    closefrom(3);
    mark();
}
