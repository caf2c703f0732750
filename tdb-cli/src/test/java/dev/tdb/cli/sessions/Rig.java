package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A gdb that is connected to {@code tdb serve}, and runs one program after another. */
final class Rig implements AutoCloseable {
    private static final int PORT_IN_SCRIPTS = 1234;

    /** With a processor to spare tdb would poll for gdb's packets, and so double the cost of a session. */
    private static final String THRIFTY_JVM = "-XX:TieredStopAtLevel=1 -XX:ActiveProcessorCount=1";

    private final Session.Setting setting;
    private final Running tdb;
    private final Prompt gdb;
    private final List<String> opening = new ArrayList<>();
    private List<String> loading = List.of();

    /** The reference runs one instruction at a time, and leaves conditions to gdb. */
    Rig(Session.Setting setting, boolean reference) {
        this.setting = setting;
        tdb = Tdb.atFullSpeed("serve", "--mode", reference ? "native" : "translated", 0)
                .env("TDB_JAVA_OPTS", THRIFTY_JVM)
                .unprivileged()
                .start();
        gdb = new Prompt(setting.gdb());
        opening.add("set sysroot " + Qemu.sysroot(setting.abi()));
        if (!setting.bare()) {
            opening.add(Gdb.SOURCE_PYTHON_FILE);
        }
        if (reference) {
            opening.add("set breakpoint condition-evaluation host");
        }
        opening.forEach(gdb::ask);
    }

    /** Gets ready for {@code run}, with nothing left of the last session. */
    Prompt load(Program program) {
        List<Path> files = program.build(setting.abi());
        List<String> commands = List.of(
                "file " + files.getFirst(),
                "set remote exec-file " + files.getFirst(),
                "set solib-search-path " + files.getLast().getParent());
        boolean connected = !loading.isEmpty();
        gdb.ask("delete");
        gdb.ask("kill");
        if (!commands.equals(loading)) {
            loading = commands;
            loading.forEach(gdb::ask);
        }
        if (!connected) {
            gdb.ask(connection(Tdb.port(tdb)));
        }
        return gdb;
    }

    /** The commands that bring another gdb to where {@link #load} has left this one. */
    List<String> preamble() {
        List<String> commands = new ArrayList<>(List.of("# with: tdb serve " + PORT_IN_SCRIPTS));
        commands.addAll(opening);
        commands.addAll(loading);
        commands.add(connection(PORT_IN_SCRIPTS));
        return commands;
    }

    private static String connection(int port) {
        return "target extended-remote 127.0.0.1:" + port;
    }

    @Override
    public void close() {
        gdb.close();
        tdb.close();
    }
}
