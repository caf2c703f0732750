package dev.tdb.analysis.internal.query;

import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.analysis.internal.value.Scalar;
import dev.tdb.analysis.internal.value.Values;
import dev.tdb.analysis.internal.value.Where;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.memory.Watch;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lists each write to some bytes: by an instruction or by the kernel, and whether or not it changes them. */
public final class Writes implements Question {
    private final GuestSystem system;
    private final Symbols symbols;
    private final Where where;
    private final Consumer<Row> rows;
    private final Set<Machine> watched = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean found;

    /** It is held back, since one transition may write in several pieces. */
    private Row.@Nullable Write last;

    public Writes(GuestSystem system, Symbols symbols, Where where, Consumer<Row> rows) {
        this.system = system;
        this.symbols = symbols;
        this.where = where;
        this.rows = rows;
    }

    @Override
    public boolean followsLibraries() {
        return true;
    }

    @Override
    public void meet(GuestProcess process) {
        Machine machine = process.machine();
        Where.Span span = where.in(process, symbols).orElse(null);
        if (span == null) {
            watched.remove(machine);
            machine.memory().watch(Map.of());
            return;
        }
        found = true;
        watched.add(machine);
        Watch watch = new Watch(span.address(), span.size(), false, true, true, false);
        machine.memory().watch(Map.of(watch, new Scribe(machine, span, new Sites(symbols, process))));
    }

    @Override
    public void hear(Event event, GuestThread thread) {
        flush();
    }

    private void flush() {
        if (last != null) {
            rows.accept(last);
            last = null;
        }
    }

    @Override
    public void forget(Machine machine) {
        watched.remove(machine);
    }

    @Override
    public void finish(boolean whole) {
        flush();
        if (whole && !found) {
            throw where.missing();
        }
    }

    @Override
    public void close() {
        watched.forEach(machine -> machine.memory().watch(Map.of()));
    }

    private final class Scribe implements Watch.Witness {
        private final Machine machine;
        private final Where.Span span;
        private final Sites sites;
        private final @Nullable ByteStores byteStores;

        Scribe(Machine machine, Where.Span span, Sites sites) {
            this.machine = machine;
            this.span = span;
            this.sites = sites;
            byteStores = machine.isa().mergesBytes() ? new ByteStores(machine) : null;
        }

        @Override
        public void wrote(Watch.Hit hit) {
            GuestThread thread =
                    Objects.requireNonNull(system.thread(system.history().turn()));
            Machine.Position position = machine.position();
            Watch.Hit meant =
                    byteStores == null || position == null ? hit : byteStores.narrow(hit, thread.cpu(), position.pc());
            if (meant != null) {
                note(meant, thread, position);
            }
        }

        private void note(Watch.Hit hit, GuestThread thread, Machine.@Nullable Position position) {
            // The kernel counts a transition before it makes it.
            long time = system.time() + (position == null ? -1 : position.executed());
            boolean whole = span.size() <= Long.BYTES;
            int size = whole ? (int) span.size() : Math.min(hit.after().length, Long.BYTES);
            Scalar after = number(hit.after(), hit.address(), size);
            Row.Write earlier = last;
            if (earlier != null && earlier.head().time() == time) {
                long end = Math.max(earlier.address() + earlier.size(), hit.address() + hit.after().length);
                last = earlier.extended((int) (end - earlier.address()), whole ? after : earlier.after());
                return;
            }
            flush();
            Site site = sites.of(thread, position == null ? thread.cpu().pc() : position.pc());
            last = new Row.Write(
                    new Row.Head(time, thread.process().pid(), thread.tid(), site),
                    hit.address(),
                    hit.after().length,
                    number(hit.before(), hit.address(), size),
                    after,
                    position == null ? thread.systemCall() : "",
                    whole ? -1 : hit.address() - span.address());
        }

        /** A piece of a scalar is seen among the rest of it. */
        private Scalar number(byte[] piece, long address, int size) {
            byte[] bytes = piece;
            if (piece.length < size) {
                bytes = new byte[size];
                machine.memory().peek(span.address(), bytes, 0, size);
                System.arraycopy(piece, 0, bytes, (int) (address - span.address()), piece.length);
            }
            return Scalar.of(Values.of(machine.memory(), bytes, size), size, span.form(), machine);
        }
    }
}
