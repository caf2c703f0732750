package dev.tdb.analysis.internal.query;

import dev.tdb.analysis.internal.lanes.Lanes;
import dev.tdb.analysis.internal.lanes.Listing;
import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Term;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.Watch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Cuts the store of a word down to the bytes that it is for, on a machine that stores a byte by rewriting its word. */
final class ByteStores {
    private static final long ALL = -1;

    /**
     * What an instruction means to store.
     *
     * @param bits those of its word, or if {@code address} is given, those from there on
     */
    private record Meaning(long bits, int size, @Nullable Term address) {}

    private final Listing listing;
    private final Lanes lanes;
    private final Map<Long, Meaning> meanings = new HashMap<>();

    ByteStores(Machine machine) {
        listing = new Listing(machine.memory(), machine.isa());
        lanes = new Lanes(listing);
    }

    /** The part of a hit that the instruction at {@code pc} means or changes; null if there is none. */
    Watch.@Nullable Hit narrow(Watch.Hit hit, CpuState cpu, long pc) {
        Meaning meaning = meanings.computeIfAbsent(pc, this::meaningAt);
        if (meaning.bits() == ALL) {
            return hit;
        }
        long meant = meaning.bits();
        if (meaning.address() != null) {
            meant <<= (valueOf(meaning.address(), cpu) & (meaning.size() - 1)) * Byte.SIZE;
        }
        meant >>>= (hit.address() & (meaning.size() - 1)) * Byte.SIZE;
        int from = hit.after().length;
        int to = 0;
        for (int i = 0; i < hit.after().length; i++) {
            if ((meant >>> i * Byte.SIZE & 0xff) != 0 || hit.before()[i] != hit.after()[i]) {
                from = Math.min(from, i);
                to = i + 1;
            }
        }
        return to == 0
                ? null
                : new Watch.Hit(
                        hit.watch(),
                        hit.address() + from,
                        true,
                        Arrays.copyOfRange(hit.before(), from, to),
                        Arrays.copyOfRange(hit.after(), from, to));
    }

    private Meaning meaningAt(long pc) {
        Effects effects = listing.at(pc, 0);
        if (effects == null || effects.accesses().size() != 1) {
            return new Meaning(ALL, 0, null);
        }
        Effects.Access store = effects.accesses().getFirst();
        Term address = Terms.unrounded(store);
        long bits = lanes.meantBy(pc, effects, store);
        boolean told = address == null
                ? Long.bitCount(bits) < store.size() * Byte.SIZE
                : (bits == 0xff || bits == 0xffff) && Terms.baseOf(address) instanceof Term.Initial;
        return new Meaning(told ? bits : ALL, store.size(), address);
    }

    private static long valueOf(Term address, CpuState cpu) {
        return cpu.get(((Term.Initial) Terms.baseOf(address)).register()) + Terms.offsetOf(address);
    }
}
