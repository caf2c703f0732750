package dev.tdb.linux.internal.proc;

import java.util.Locale;

/** The files in a process's folder. Recordings depend on the order of those up to {@link #STATUS}. */
enum ProcText {
    AUXV(0400),
    CMDLINE(0444),
    COMM(0644),
    ENVIRON(0400),
    MAPS(0444),
    STAT(0444),
    STATM(0444),
    STATUS(0444),
    COREDUMP_FILTER(0444),
    LIMITS(0444),
    MEM(0600),
    OOM_SCORE(0444),
    PERSONALITY(0400),
    SMAPS(0444),
    SMAPS_ROLLUP(0444),
    TIMERSLACK_NS(0444),
    WCHAN(0444),
    /** Only in a thread's folder. */
    CHILDREN(0444),
    /** One in the folder {@code fdinfo}. */
    FDINFO(0444);

    private final int rights;

    ProcText(int rights) {
        this.rights = rights;
    }

    int rights() {
        return rights;
    }

    String fileName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
