package dev.tdb.analysis.internal.origin;

import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.analysis.internal.symbols.Place;
import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.analysis.internal.unwind.Unwinder;
import dev.tdb.analysis.internal.value.Table;
import dev.tdb.analysis.internal.value.Values;
import dev.tdb.sdt.internal.op.Opcode;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells the way of a value, from now back to its origin: a row for each source line or library call that it passed. */
final class Story {
    /** A longer chain loses its middle. */
    private static final int MOST_ROWS = 40;

    private static final int MOST_LIBRARY_FRAMES = 32;

    private final Journey journey;
    private final Subject subject;
    private final Symbols symbols;
    private final Unwinder unwinder;
    private final Table table = new Table();

    Story(Journey journey, Subject subject, Symbols symbols) {
        this.journey = journey;
        this.subject = subject;
        this.symbols = symbols;
        unwinder = new Unwinder(symbols);
    }

    /** Where the debugger is best left: at the step that made the value, or else at the first that took it. */
    static OptionalLong timeOf(Origin origin) {
        Step step = origin.step();
        Hop first = origin.strand().trail;
        if (step != null && origin.kind() != Origin.Kind.UNWRITTEN && origin.kind() != Origin.Kind.UNSET) {
            return OptionalLong.of(step.time());
        }
        return first == null
                ? OptionalLong.empty()
                : OptionalLong.of(first.step().time());
    }

    /** The first origin is told with its chain, and the others without. */
    String tell(GuestProcess process, List<Origin> origins) {
        Origin main = origins.getFirst();
        List<List<Hop>> rows = rows(process, main.firstCopy());
        for (int i = 0; i < rows.size(); i++) {
            if (rows.size() <= MOST_ROWS || i < MOST_ROWS / 2 || i >= rows.size() - MOST_ROWS / 2) {
                tell(rows.get(i));
            } else if (i == MOST_ROWS / 2) {
                table.note("... " + (rows.size() - MOST_ROWS) + " more ...");
            }
        }
        Set<Long> told = new HashSet<>();
        String conclusion = conclude(main, "It");
        StringBuilder others = new StringBuilder();
        for (Origin origin : origins) {
            Step step = origin.step();
            if (told.add(step == null ? 0 : step.pc()) && !origin.equals(main)) {
                others.append(conclude(origin, "Another part"));
            }
        }
        return table + conclusion + others;
    }

    /** The hops, latest first, in groups. Moves between registers count only where nothing else happens. */
    private List<List<Hop>> rows(GuestProcess process, @Nullable Hop earliest) {
        List<List<Hop>> rows = new ArrayList<>();
        List<Object> lastKey = List.of();
        for (Hop hop = earliest; hop != null; hop = hop.later()) {
            Place place = symbols.placeOf(process, hop.step().pc());
            List<Object> key = place.line() == 0 && !place.object().equals(process.executable())
                    ? List.of(hop.step().tid(), place.object())
                    : List.of(hop.step().tid(), place.function(), place.line());
            if (!key.equals(lastKey)) {
                rows.add(new ArrayList<>());
            }
            rows.getLast().add(hop);
            lastKey = key;
        }
        return rows.reversed();
    }

    private void tell(List<Hop> row) {
        Hop last = row.getLast();
        Hop loaded =
                row.stream().filter(hop -> is(hop, Opcode.LOAD)).findFirst().orElse(null);
        Hop stored = row.reversed().stream()
                .filter(hop -> is(hop, Opcode.STORE))
                .findFirst()
                .orElse(null);
        Hop shown = stored != null ? stored : last;
        journey.seek(shown.step().time());
        String what;
        if (loaded == null && stored == null) {
            what = last.step().call().isEmpty()
                    ? "passed it on in a register"
                    : "moved by " + last.step().call();
        } else {
            String verb = loaded == null ? "stored " : stored == null ? "loaded " : "copied ";
            what = verb
                    + Values.hex(stored != null ? stored.value() : last.value())
                    + side(" from ", loaded)
                    + side(" to ", stored);
        }
        Step step = shown.step();
        table.add(List.of(Long.toString(step.time()), Integer.toString(step.tid()), where(step), what));
    }

    private static boolean is(Hop hop, Opcode code) {
        return hop.access() != null && hop.access().is(code);
    }

    private String side(String word, @Nullable Hop hop) {
        return hop == null || hop.access() == null
                ? ""
                : word + address(hop.access().a());
    }

    private String conclude(Origin origin, String subjectWord) {
        Step step = origin.step();
        Strand strand = origin.strand();
        journey.seek(
                origin.kind() == Origin.Kind.UNWRITTEN ? strand.since : step == null ? journey.start() : step.time());
        String when =
                step == null ? "" : " at time " + step.time() + " in thread " + step.tid() + ", in " + where(step);
        String instruction = step == null
                ? ""
                : " by '" + subject.disassemble(step.pc()).strip().replaceAll("\\s+", " ") + "'";
        String call = step == null || step.call().isEmpty() || step.kind() == Step.Kind.SIGNAL
                ? "the kernel"
                : "the system call " + step.call();
        String predicate = switch (origin.kind()) {
            case COMPUTED ->
                (step != null && step.kind() == Step.Kind.REPLACED
                                ? "was returned by " + step.call()
                                : "was computed" + instruction)
                        + when;
            case CONSTANT -> "is a constant, set" + instruction + when;
            case WRITTEN -> "was written to " + cellOf(strand) + " by " + call + when;
            case RETURNED -> "was returned by " + call + when;
            case UNWRITTEN -> unwritten(origin);
            case UNSET ->
                step == null
                        ? "was in a register as history began"
                        : "comes from a register that nothing wrote since the function began" + when;
            case OUTSIDE -> "was put there by the debugger, the kernel or another process" + when;
        };
        return subjectWord + " " + predicate + ".\n";
    }

    private String unwritten(Origin origin) {
        GuestProcess process = journey.process();
        long address = ((Spot.Cell) origin.strand().spot).address();
        String at = cellOf(origin.strand());
        String file = Names.printable(
                Names.lastPart(symbols.functionAt(process, address).object()));
        Step step = origin.step();
        if (step == null && journey.start() > 0) {
            return "was at " + at + " as history began, at time " + journey.start();
        } else if (!file.isEmpty() && origin.strand().value != 0) {
            return "comes from the image of " + file + ", at " + at;
        } else if (step == null && origin.strand().value != 0) {
            return "was at " + at + " as the program started, with its arguments and environment";
        }
        return "comes from memory that nothing wrote, at " + at + (file.isEmpty() ? "" : " in the image of " + file);
    }

    /** The address from which the value was first loaded, if that is near the strand's own byte. */
    private String cellOf(Strand strand) {
        Deed load = strand.trail == null ? null : strand.trail.access();
        long address = ((Spot.Cell) strand.spot).address();
        return address(load != null && Math.abs(address - load.a()) < Long.BYTES ? load.a() : address);
    }

    private String address(long address) {
        return Values.hex(address)
                + symbols.holding(journey.process(), address)
                        .map(symbol -> " <" + Names.printable(symbol.demangled())
                                + (address == symbol.address() ? "" : "+" + (address - symbol.address())) + ">")
                        .orElse("");
    }

    /** The guest must be at the step. Code with no lines is named by the call that led into it. */
    private String where(Step step) {
        GuestThread thread = Objects.requireNonNull(journey.system().thread(step.tid()));
        Place inner = symbols.placesOf(thread.process(), step.pc()).getFirst();
        if (inner.line() != 0) {
            return inner.brief().describe();
        }
        Place outermost = inner;
        for (long pc : unwinder.stack(thread, MOST_LIBRARY_FRAMES)) {
            Place place = symbols.placeOf(thread.process(), pc);
            if (place.line() != 0) {
                outermost = symbols.asCalledBy(thread.process(), outermost, pc);
                String name = outermost.function().isEmpty()
                        ? Names.lastPart(outermost.object())
                        : outermost.brief().function();
                return Names.printable(name) + ", called by " + place.brief().describe();
            }
            outermost = place;
        }
        return inner.brief().describe();
    }
}
