package dev.tdb.analysis.internal.check;

import dev.tdb.analysis.internal.symbols.Place;
import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.analysis.internal.unwind.Unwinder;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.ArrayList;
import java.util.List;

/** Gives each stack that has been seen a number. Number 0 is no stack. */
public final class Stacks {
    public static final int NONE = StackTable.NONE;

    /** The bits of a number. When they run out, further stacks are not told. */
    public static final int BITS = StackTable.BITS;

    private final Symbols symbols;
    private final Unwinder unwinder;
    private final int callers;
    private final long[] captured;
    private final StackTable table = new StackTable();

    Stacks(Symbols symbols, int callers) {
        this.symbols = symbols;
        this.callers = callers;
        captured = new long[callers];
        unwinder = new Unwinder(symbols);
    }

    int capture(GuestThread thread, long pc) {
        return table.numberOf(captured, unwinder.stack(thread, pc, captured));
    }

    public int numberOf(long... addresses) {
        return table.numberOf(addresses, addresses.length);
    }

    public long[] addresses(int stack) {
        return table.addresses(stack);
    }

    /** The frames, inlined ones included, up to that of {@code main}. */
    List<Place> places(GuestProcess process, int stack) {
        List<Place> places = new ArrayList<>();
        for (long address : addresses(stack)) {
            places.addAll(symbols.placesOf(process, address));
            if (places.getLast().function().equals("main")) {
                break;
            }
        }
        return places.subList(0, Math.min(places.size(), callers));
    }

    /** The names that a suppression may give a frame: the linker's, and the one that is shown. */
    List<String> names(GuestProcess process, Place place) {
        List<String> names = new ArrayList<>();
        Symbol holder = symbols.holding(process, place.address()).orElse(null);
        if (holder != null && holder.demangled().equals(place.function())) {
            symbols.startingAt(process, holder.address()).forEach(alias -> names.add(alias.name()));
        }
        names.add(place.function().isEmpty() ? "???" : place.function());
        return names;
    }
}
