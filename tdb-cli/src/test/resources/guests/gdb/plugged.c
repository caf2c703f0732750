/* Loads ./plug by a relative name, and leaves the folder. With an argument, it goes into a namespace of its own. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <unistd.h>

int main(int argc, char **argv) {
    void *library = argc > 1 ? dlmopen(LM_ID_NEWLM, "./plug", RTLD_NOW) : dlopen("./plug", RTLD_NOW);
    int (*twice)(int) = dlsym(library, "twice");
    return chdir("/") + twice(21) - 42;
}
