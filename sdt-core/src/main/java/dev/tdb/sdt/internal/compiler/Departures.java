package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.compiler.Departure.Reason;
import dev.tdb.sdt.internal.compiler.Departure.Remedy;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.memory.Stretch;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the ways out of a region. Each passes its number to one shared tail, since no register needs saving. */
final class Departures {
    /** Called by the shared tail. */
    static final class Table {
        private final Supervisor supervisor;
        private final Departure[] departures;

        Table(Supervisor supervisor, Departure[] departures) {
            this.supervisor = supervisor;
            this.departures = departures;
        }

        long depart(int number, long count, long returnSite, int depth) {
            return supervisor.depart(departures[number], count, returnSite, depth);
        }
    }

    private final Assembler out;
    private final int number;
    private final List<Departure> departures = new ArrayList<>();
    private final List<Label> labels = new ArrayList<>();

    Departures(Assembler out) {
        this.out = out;
        number = out.local(Opcodes.INTEGER);
    }

    List<Departure> all() {
        return departures;
    }

    /** The label of a departure to an instruction, after {@code uncounted} that the count does not include. */
    Label to(Location target, int uncounted, Reason reason, Remedy remedy, @Nullable Guard guard) {
        return add(new Departure(new Exit(target, uncounted, Exit.Origin.after(target.pc())), reason, remedy, guard));
    }

    /** The label of the departure of a store that is declined outside a stretch. */
    Label from(Stretch stretch, Location store, int uncounted) {
        Label label = to(store, uncounted, Reason.RETRY, Remedy.MEND_ACCESS, null);
        departures.get(departures.size() - 1).stretch = stretch;
        return label;
    }

    Label add(Departure departure) {
        departures.add(departure);
        labels.add(new Label());
        return labels.get(labels.size() - 1);
    }

    void write(Supervisor supervisor) {
        Label tail = new Label();
        for (int i = 0; i < labels.size(); i++) {
            out.mark(labels.get(i));
            out.pushInt(i);
            out.code.visitVarInsn(Opcodes.ISTORE, number);
            out.jump(Opcodes.GOTO, tail);
        }
        out.mark(tail);
        out.pushObject(new Table(supervisor, departures.toArray(new Departure[0])), Table.class);
        out.code.visitVarInsn(Opcodes.ILOAD, number);
        out.pushParameters();
        out.invokeVirtual(Table.class, "depart", "(IJJI)J");
        out.op(Opcodes.LRETURN);
    }
}
