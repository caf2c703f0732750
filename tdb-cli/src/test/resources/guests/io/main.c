/* Runs each family of checks, or the one named, in the working folder. */
#include "check.h"

int main(int count, char **words) {
    static const struct { const char *name; void (*run)(void); } families[] = {
        {"files", files}, {"names", names}, {"pipes", pipes}, {"waits", waits},
        {"sockets", sockets}, {"terminals", terminals}, {"self", self}, {"programs", programs}};
    setvbuf(stdout, NULL, _IONBF, 0);
    umask(022);
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        if (count > 1 && strcmp(words[1], families[i].name) != 0) continue;
        printf("== %s\n", families[i].name);
        close_range(3, ~0U, 0);
        families[i].run();
    }
    return 0;
}
