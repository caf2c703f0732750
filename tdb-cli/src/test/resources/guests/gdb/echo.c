/* Shows what it was started with. What it prints looks like packets, to tempt a server that mixes the two. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    char folder[4096];
    for (int i = 1; i < argc; i++)
        printf("[%s]", argv[i]);
    printf(" A=%s B=%s in %s $W00#b7\n", getenv("A") ?: "unset", getenv("B") ?: "unset", getcwd(folder, sizeof folder));
    return argc;
}
