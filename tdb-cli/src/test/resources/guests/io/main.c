/* Runs each family of checks, or the one named, in the working folder. */
#include "check.h"
#include "families.h"

int main(int count, char **words) {
    static const struct family families[] = {
        {"files", files}, {"names", names}, {"pipes", pipes}, {"waits", waits},
        {"sockets", sockets}, {"terminals", terminals}, {"self", self}, {"programs", programs}};
    return run_families(families, sizeof families / sizeof *families, count > 1 ? words[1] : NULL);
}
