/* What needs the host's own calls. Runs each family of checks, or the one named, in the working folder. */
#include "check.h"

void storage(void), folders(void), watches(void), locks(void), children(void), jobs(void), refusals(void);

int main(int count, char **words) {
    static const struct { const char *name; void (*run)(void); } families[] = {
        {"storage", storage}, {"folders", folders}, {"watches", watches}, {"locks", locks},
        {"children", children}, {"jobs", jobs}, {"refusals", refusals}};
    if (count > 1 && strcmp(words[1], "copy") == 0) return puts("the copy runs") < 0;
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
