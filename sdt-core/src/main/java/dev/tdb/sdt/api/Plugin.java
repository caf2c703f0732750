package dev.tdb.sdt.api;

import java.util.OptionalLong;

/**
 * A user's probes and productions. {@code tdb run --plugin JAR} finds implementations with {@link
 * java.util.ServiceLoader}, and calls them on the thread that runs the guest.
 */
public interface Plugin {
    /** The program that tdb has loaded, before its first instruction. */
    interface Program {
        Instrumentation instrumentation();

        /** The address of a function or variable in the program's symbol table. */
        OptionalLong addressOf(String symbol);

        /** What followed a comma in the option, or else the empty string. */
        String argument();
    }

    /**
     * Adds probes and productions.
     *
     * @throws IllegalArgumentException to refuse the argument or the program; tdb shows the message and ends
     */
    void start(Program program);

    /** Called once, when the run is over. */
    default void finish() {}
}
