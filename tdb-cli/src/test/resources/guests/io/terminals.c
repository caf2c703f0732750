#include "check.h"
#include <pty.h>
#include <termios.h>

/* The host passes bytes through a terminal in its own time, so wait for all of them. */
static void expect(int descriptor, int count) {
    char byte;
    while (count-- > 0 && read(descriptor, &byte, 1) == 1) printf("%02x", byte);
    puts("");
}

void terminals(void) {
    int master, slave;
    struct termios settings;
    struct winsize window;
    SHOW(tcgetattr(make("plain", ""), &settings));
    SHOW(openpty(&master, &slave, NULL, NULL, &(struct winsize){24, 80}));
    SHOW(isatty(slave));
    SHOW(strcmp(ttyname(slave), ptsname(master)));
    SHOW((ioctl(slave, TIOCGWINSZ, &window), window.ws_row * 1000 + window.ws_col));
    tcgetattr(slave, &settings);
    SHOW((settings.c_lflag & (ICANON | ECHO | ISIG)) == (ICANON | ECHO | ISIG) && settings.c_oflag & ONLCR);
    SHOW(settings.c_cc[VEOF] * 1000 + settings.c_cc[VERASE]);
    SHOW(cfgetospeed(&settings) == B38400);
    put(master, "ab\177c\rrest\004\004");
    READ(slave, 99);
    READ(slave, 99);
    READ(slave, 99);
    expect(master, 12);
    put(master, "ab cd \027x\001\177\026\003\n");
    expect(slave, 6);
    expect(master, 30);
    settings.c_lflag |= NOFLSH;
    settings.c_iflag |= ISTRIP;
    settings.c_cc[VEOL2] = ';';
    tcsetattr(slave, TCSANOW, &settings);
    put(master, "\341\003b;");
    READ(slave, 99);
    expect(master, 5);
    put(slave, "x\n");
    expect(master, 3);
    cfmakeraw(&settings);
    cfsetspeed(&settings, B9600);
    SHOW(tcsetattr(slave, TCSAFLUSH, &settings));
    SHOW((tcgetattr(slave, &settings), settings.c_cc[VMIN] + (cfgetospeed(&settings) == B9600)));
    put(master, "\r\003");
    expect(slave, 2);
    close(slave);
    READ(master, 9);
}
