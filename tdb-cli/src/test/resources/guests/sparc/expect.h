/* A failed check prints itself and the value found. A program ends by printing "done". */
#include <stdio.h>

#define EXPECT(found, wanted) expect(__LINE__, #found, (unsigned long long) (found), (unsigned long long) (wanted))

static void expect(int line, const char *text, unsigned long long found, unsigned long long wanted) {
    if (found != wanted)
        printf("line %d: %s is %#llx, not %#llx\n", line, text, found, wanted);
}
