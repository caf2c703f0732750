package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Every visit of a whole run, found by a breakpoint on each statement. */
record Survey(List<Place> visits) {
    /** The host's build of a program under the host's own gdb. Its visits have no times. */
    static Survey onHost(Program program) {
        try (Prompt gdb = new Prompt(GdbVersion.SYSTEM)) {
            gdb.ask("file " + program.buildForHost());
            return take(gdb, program, () -> Place.parse(gdb.ask("look host"), program));
        }
    }

    static Survey underTdb(Prompt gdb, Program program) {
        return take(gdb, program, () -> Place.parse(gdb.ask("look"), program));
    }

    private static Survey take(Prompt gdb, Program program, Supplier<Place> look) {
        gdb.ask(Player.handle(false));
        gdb.ask("tbreak main");
        gdb.ask("run");
        program.statements().forEach(statement -> gdb.ask("break " + statement));
        List<Place> visits = new ArrayList<>();
        Place first = look.get();
        if (program.statements().stream().anyMatch(statement -> statement.isAt(first.top()))) {
            visits.add(first);
        }
        while (!gdb.ask("continue").contains("exited")) {
            visits.add(look.get());
        }
        return new Survey(visits);
    }

    /** Checks the lines of all own frames, their arguments and the global variables. */
    void compareWith(Survey host) {
        for (int i = 0; i < Math.max(visits.size(), host.visits.size()); i++) {
            Difference.unlessEqual(host.describe(i), describe(i), "breakpoints stop where they do on the host");
        }
    }

    private String describe(int index) {
        return "visit " + index + ": "
                + (index < visits.size() ? visits.get(index).inSource() : "none");
    }
}
