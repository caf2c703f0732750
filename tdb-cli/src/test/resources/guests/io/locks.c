/* Locks as other host processes see them. The environment's PROBE is this program built for the host. */
#include "check.h"
#include <sys/file.h>

static int record(int file, int command, int type, int start, int length) {
    struct flock lock = {.l_type = type, .l_start = start, .l_len = length};
    if (fcntl(file, command, &lock)) return -1;
    if (command == F_GETLK && lock.l_type == F_UNLCK) puts("free");
    else if (command == F_GETLK) printf("%s from %d for %d\n", lock.l_type == F_WRLCK ? "held" : "shared", (int) lock.l_start, (int) lock.l_len);
    return 0;
}

void locks(void) {
    int file = open("locked", O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    const char *role = getenv("ROLE");
    if (role) {
        record(file, *role == 'h' ? F_SETLK : F_GETLK, F_WRLCK, 0, *role == 'h' ? 3 : 0);
        if (*role == 'h') put(1, "."), poll(&(struct pollfd){1, 0, 0}, 1, 20000);
        return;
    }
    const char *ask = "ROLE=ask \"$PROBE\" locks | tail -1";
    SHOW(record(file, F_SETLK, F_RDLCK, 10, 10));
    system(ask);
    CHILD(record(file, F_SETLK, F_RDLCK, 0, 15); close(open("locked", O_RDONLY)));
    reap();
    system(ask);
    SHOW(record(file, F_SETLK, F_UNLCK, 0, 0));
    system(ask);

    FILE *holder = popen("ROLE=hold exec \"$PROBE\" locks", "r");
    while (getc(holder) != '.') {}
    record(file, F_GETLK, F_RDLCK, 0, 0);
    SHOW(record(file, F_SETLK, F_WRLCK, 2, 1));
    pclose(holder);

    SHOW(record(file, F_OFD_SETLK, F_WRLCK, 5, 0));
    system(ask);
    SHOW(flock(file, LOCK_SH));
    SHOW(system("flock -n -s locked true"));
    SHOW(system("flock -n -x locked true"));
    close(file);
    SHOW(system("flock -n -x locked true"));
    SHOW(flock(open(".", O_RDONLY | O_CLOEXEC), LOCK_EX));
    SHOW(system("flock -n . true"));
    file = open("locked", O_RDONLY);
    SHOW(fcntl(file, F_SETLEASE, F_RDLCK));
    SHOW(fcntl(file, F_GETLEASE) == F_RDLCK);
}
