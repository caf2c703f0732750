package dev.tdb.analysis.internal.query;

import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.analysis.internal.symbols.Place;
import org.jspecify.annotations.Nullable;

/** An instruction that rows name, and the call that led there if that says more. Rows of the same place share one. */
public final class Site {
    private final Place place;
    private final @Nullable Place caller;
    private final String text;

    Site(Place place, @Nullable Place caller) {
        this.place = place;
        this.caller = caller;
        String name = place.function().isEmpty() || caller == null
                ? place.brief().describe()
                : Names.printable(place.brief().function());
        text = caller == null ? name : name + ", called by " + caller.brief().describe();
    }

    public Place place() {
        return place;
    }

    public @Nullable Place caller() {
        return caller;
    }

    /** Ready to print. */
    @Override
    public String toString() {
        return text;
    }
}
