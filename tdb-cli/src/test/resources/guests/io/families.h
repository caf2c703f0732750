/* Runs each family of checks, or the one named, in the working folder. Include it after check.h. */
struct family { const char *name; void (*run)(void); };

static int run_families(const struct family *families, size_t count, const char *only) {
    setvbuf(stdout, NULL, _IONBF, 0);
    umask(022);
    for (size_t i = 0; i < count; i++) {
        if (only && strcmp(only, families[i].name) != 0) continue;
        printf("== %s\n", families[i].name);
        close_range(3, ~0U, 0);
        families[i].run();
    }
    return 0;
}
