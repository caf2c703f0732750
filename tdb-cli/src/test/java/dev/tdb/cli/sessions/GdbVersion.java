package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Debuggers;

/** A gdb to test with: {@code system} is the one on the path, and any other name a suite of Debian. */
record GdbVersion(String name, String executable) {
    static final GdbVersion SYSTEM = new GdbVersion("system", Debuggers.INSTALLED);

    static GdbVersion named(String name) {
        if (name.equals(SYSTEM.name)) {
            return SYSTEM;
        }
        return new GdbVersion(name, Debuggers.of(name));
    }

    @Override
    public String toString() {
        return name;
    }
}
