package dev.tdb.analysis.internal.race;

import dev.tdb.analysis.internal.lanes.Lanes;
import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Term;
import java.util.List;

/**
 * What an instruction means to do to memory.
 *
 * @param address where
 * @param size how many bytes lie in its reach
 * @param lanes a bit for each of the first eight of those that it means; with none it means nothing
 * @param isAligned whether it faults unless the address is a multiple of the size
 */
record Footprint(Term address, int size, int lanes, boolean isAligned, Kind kind) {
    /** How it takes part in races. */
    enum Kind {
        READ,
        WRITE,
        /** A store that a barrier shows to be atomic. */
        RELEASE,
        /** An atomic read-modify-write. */
        EXCHANGE;

        boolean writes() {
            return this != READ;
        }

        /** If its cell is atomic. */
        boolean acquires() {
            return this == READ || this == EXCHANGE;
        }

        boolean isAtomic() {
            return this == RELEASE || this == EXCHANGE;
        }
    }

    /** All the bytes of an instruction's accesses, which lie one after another. */
    static Footprint of(Effects effects) {
        List<Effects.Access> accesses = effects.accesses();
        Effects.Access first = accesses.getFirst();
        Kind kind = isExchange(effects) ? Kind.EXCHANGE : first.store() ? Kind.WRITE : Kind.READ;
        int size = kind == Kind.EXCHANGE ? first.size() : first.size() * accesses.size();
        return new Footprint(first.address(), size, allLanes(size), first.alignment() >= size, kind);
    }

    /** An access whose address is rounded down means the byte at the full address, and perhaps the next. */
    static Footprint narrowed(Lanes reader, long pc, Effects effects) {
        Footprint whole = of(effects);
        Effects.Access access = effects.accesses().getFirst();
        if (whole.kind.isAtomic() || whole.size != access.size() || whole.size < Cells.SIZE) {
            return whole;
        }
        long meant = reader.meantBy(pc, effects, access);
        Term unrounded = Terms.unrounded(access);
        if (unrounded != null) {
            int size = meant == 0xffff ? 2 : 1;
            return new Footprint(unrounded, size, meant == 0 ? 0 : allLanes(size), false, whole.kind);
        }
        int lanes = 0;
        for (int i = 0; i < access.size(); i++) {
            lanes |= (meant >>> i * Byte.SIZE & 0xff) == 0 ? 0 : 1 << i;
        }
        return new Footprint(whole.address, whole.size, lanes, whole.isAligned, whole.kind);
    }

    /** It loads and stores at once, or it is the conditional store that follows a locked load. */
    static boolean isExchange(Effects effects) {
        List<Effects.Access> accesses = effects.accesses();
        return !accesses.isEmpty()
                && accesses.getLast().store()
                && (!accesses.getFirst().store()
                        || (accesses.size() == 1
                                && accesses.getFirst().condition().isPresent()));
    }

    static int allLanes(int size) {
        return (1 << Math.min(size, Long.BYTES)) - 1;
    }

    Footprint as(Kind other) {
        return new Footprint(address, size, lanes, isAligned, other);
    }

    /** How many bytes it means. */
    int width() {
        return size > Long.BYTES ? size : Integer.bitCount(lanes);
    }

    /** Which bytes of a cell it means, when it is made at an address. */
    int bytesOf(long cell, long at) {
        long from = cell - at;
        long meant = size > Long.BYTES ? -1L >>> (Long.SIZE - Math.min(size - Math.max(from, 0), Long.BYTES)) : lanes;
        return (int) (from < 0 ? meant << -from : size > Long.BYTES ? meant : meant >>> from) & Stamps.ALL_BYTES;
    }
}
