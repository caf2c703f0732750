package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import java.time.Duration;

/** A gdb to test with: {@code system} is the one on the path, and any other name a suite of Debian. */
record GdbVersion(String name, String executable) {
    static final GdbVersion SYSTEM = new GdbVersion("system", "gdb-multiarch");

    static GdbVersion named(String name) {
        if (name.equals(SYSTEM.name)) {
            return SYSTEM;
        }
        Command unpack = Command.of(Checkout.root().resolve("scripts/debian-gdb"), name);
        String folder = unpack.limit(Duration.ofHours(1)).run().checkedOut().strip();
        return new GdbVersion(name, folder + "/" + SYSTEM.executable);
    }

    @Override
    public String toString() {
        return name;
    }
}
