/* Reports its arguments and its input on standard output, and how much input there was on standard error. */
#include <stdio.h>
#include <unistd.h>

void done(void) {}

int main(int count, char **words) {
    char input[64] = "";
    for (int i = 1; i < count; i++)
        printf("[%s]", words[i]);
    int length = read(0, input, sizeof input - 1); // reads
    printf("(%.*s)\n", length > 0 ? length - 1 : 0, input);
    fflush(stdout);
    fprintf(stderr, "%d bytes\n", length);
    dprintf(7, "seven\n");
    done();
    return 0;
}
