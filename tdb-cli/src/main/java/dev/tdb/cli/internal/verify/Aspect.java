package dev.tdb.cli.internal.verify;

import java.util.EnumSet;
import java.util.Set;

/** What is compared, in the order in which a difference is looked for. */
enum Aspect {
    ORDER("order of stops", "output/a $pc"),
    LINE("source lines", "info line *$pc"),
    REGISTERS("registers", "info all-registers"),
    BACKTRACE("backtraces", "backtrace 64"),
    /** All else that gdb prints: why it stopped, and the answers to a script's commands. */
    MESSAGES("gdb's messages", ""),
    OUTPUT("standard output", ""),
    ERRORS("standard error", ""),
    STATUS("exit status", "");

    private final String title;
    private final String command;

    Aspect(String title, String command) {
        this.title = title;
        this.command = command;
    }

    /** Addresses and the start-up state differ under qemu, which leaves these. */
    static Set<Aspect> comparableWithQemu() {
        return EnumSet.of(ORDER, LINE);
    }

    String title() {
        return title;
    }

    /** The gdb command that shows it at a stop, or empty. */
    String command() {
        return command;
    }
}
