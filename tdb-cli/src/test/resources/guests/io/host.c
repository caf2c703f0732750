/* What needs the host's own calls. Runs each family of checks, or the one named, in the working folder. */
#include "check.h"
#include "families.h"

void storage(void), folders(void), watches(void), locks(void), children(void), jobs(void), refusals(void);

int main(int count, char **words) {
    static const struct family families[] = {
        {"storage", storage}, {"folders", folders}, {"watches", watches}, {"locks", locks},
        {"children", children}, {"jobs", jobs}, {"refusals", refusals}};
    if (count > 1 && strcmp(words[1], "copy") == 0) return puts("the copy runs") < 0;
    return run_families(families, sizeof families / sizeof *families, count > 1 ? words[1] : NULL);
}
