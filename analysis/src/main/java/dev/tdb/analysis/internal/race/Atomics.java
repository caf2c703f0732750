package dev.tdb.analysis.internal.race;

import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.lanes.Listing;
import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.analysis.internal.symbols.Place;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.internal.isa.Barrier;
import java.util.List;

/**
 * Tells which loads and stores are atomic. They are the plain instructions, so it goes by a barrier beside them, by an
 * exchange that follows, and where a machine needs neither, by the function or the line of source that they are in.
 */
final class Atomics {
    /** How many instructions may lie between an access and its barrier. */
    private static final int REACH = 8;

    /** The same between the load that a loop begins with and its exchange, which for a byte takes some masking. */
    private static final int LOOP_REACH = 32;

    private static final List<String> FUNCTIONS = List.of(
            "std::atomic", "std::__atomic", "__gnu_cxx::__atomic", "__gnu_cxx::__exchange_and_add", "gomp_", "GOMP_");

    /** OpenMP's library orders threads with atomics and comes without source, so all that it shares counts as one. */
    private static final String OPENMP = "libgomp";

    private static final List<String> HEADERS = List.of("atomic_base.h", "atomicity.h");
    private static final List<String> LOADS = List.of("atomic_load", "atomic_flag_test");
    private static final List<String> STORES = List.of("atomic_store", "atomic_flag_clear", "__sync_lock_release");

    private final Subject subject;
    private final Listing listing;
    private final Sources sources;

    Atomics(Subject subject, Listing listing, Sources sources) {
        this.subject = subject;
        this.listing = listing;
        this.sources = sources;
    }

    /** By the instructions alone, which is quick enough to ask of every store. */
    boolean isFenced(long pc, boolean store) {
        return meets(pc, store ? 1 : -1, Barrier.STORE_THEN_LOAD)
                || meets(pc, store ? -1 : 1, Barrier.ACQUIRE_OR_RELEASE);
    }

    boolean isAtomic(long pc, boolean store) {
        return isFenced(pc, store)
                || (!store && leadsToExchange(pc))
                || isNamed(pc, store)
                || isNamed(listing.lineBearer(pc), store);
    }

    /** Whether a barrier lies in a direction, with no other access between, and is not there for an exchange. */
    private boolean meets(long pc, int direction, Barrier barrier) {
        int distance = 1;
        while (distance <= REACH && listing.barrierAt(pc, direction * distance) != barrier) {
            distance++;
        }
        if (distance > REACH || nextAccess(pc, 0, direction, distance - 1) != 0) {
            return false;
        }
        int beyond = nextAccess(pc, direction * distance, direction, REACH);
        Effects other = beyond == 0 ? null : listing.at(pc, beyond);
        return other == null || !(Footprint.isExchange(other) || (direction > 0 && isLocked(other)));
    }

    /** Where the next access outside the frame, end of the path or barrier is; 0 if none is within a count. */
    private int nextAccess(long pc, int from, int direction, int count) {
        for (int at = from + direction; Math.abs(at - from) <= count; at += direction) {
            Effects effects = listing.at(pc, at);
            if (effects == null
                    || listing.barrierAt(pc, at) != Barrier.NONE
                    || (effects.transfers() && effects.test().isEmpty())
                    || (!effects.accesses().isEmpty() && !isSideAccess(pc, effects))) {
                return at;
            }
        }
        return 0;
    }

    /** A spill, or the load with which a store of bytes begins. */
    private boolean isSideAccess(long pc, Effects effects) {
        Effects.Access access = effects.accesses().getFirst();
        Effects own = listing.at(pc, 0);
        boolean merges = subject.isa().mergesBytes()
                && !access.store()
                && own != null
                && !own.accesses().isEmpty()
                && own.accesses().getFirst().store()
                && own.accesses().getFirst().address().equals(access.address());
        return merges || listing.isInFrame(access);
    }

    /** A locked load also sets the register that remembers it. */
    private static boolean isLocked(Effects effects) {
        return effects.accesses().size() == 1 && effects.results().size() > 1;
    }

    private boolean leadsToExchange(long pc) {
        Effects own = listing.at(pc, 0);
        if (own == null || own.accesses().isEmpty()) {
            return false;
        }
        Effects.Access load = own.accesses().getFirst();
        boolean narrow = load.size() < Cells.SIZE || Terms.unrounded(load) != null;
        for (int at = 1; at <= LOOP_REACH && !isLocked(own); at++) {
            Effects next = listing.at(pc, at);
            if (next == null || (next.transfers() && next.test().isEmpty())) {
                return false;
            }
            Effects.Access access =
                    next.accesses().isEmpty() ? null : next.accesses().getFirst();
            if (access != null && (Footprint.isExchange(next) || (access.store() && !listing.isInFrame(access)))) {
                return Footprint.isExchange(next) && (narrow || access.address().equals(load.address()));
            }
        }
        return isLocked(own);
    }

    private boolean isNamed(long pc, boolean store) {
        Place place =
                subject.symbols().placesOf(subject.running().process(), pc).getFirst();
        String line = sources.line(place.file(), place.line());
        return FUNCTIONS.stream().anyMatch(nameOf(place)::contains)
                || Names.lastPart(place.object()).startsWith(OPENMP)
                || HEADERS.contains(Names.lastPart(place.file()))
                || (store ? STORES : LOADS).stream().anyMatch(line::contains);
    }

    /** A function's name up to its first argument, of a template or its own, either of which may name an atomic. */
    private static String nameOf(Place place) {
        return place.function().split("[<(]", 2)[0];
    }
}
