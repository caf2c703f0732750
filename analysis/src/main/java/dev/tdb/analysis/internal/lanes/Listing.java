package dev.tdb.analysis.internal.lanes;

import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Term;
import dev.tdb.sdt.internal.decode.Bare;
import dev.tdb.sdt.internal.decode.Transfer;
import dev.tdb.sdt.internal.isa.Barrier;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestMemory;
import org.jspecify.annotations.Nullable;

/** The instructions around an access. Neighbours ask for the same ones, so the latest are kept. */
public final class Listing {
    private static final int KEPT = 256;

    /** How far before a store its value or address is looked for. */
    private static final int REACH = 12;

    private record Entry(long pc, int word, Effects effects) {}

    private final GuestMemory memory;
    private final Isa isa;
    private final @Nullable Entry[] entries = new Entry[KEPT];

    public Listing(GuestMemory memory, Isa isa) {
        this.memory = memory;
        this.isa = isa;
    }

    /** The instruction that lies so many after the one at a pc; null if there is none. */
    public @Nullable Effects at(long pc, int distance) {
        long address = pc + (long) distance * Isa.INSTRUCTION_SIZE;
        int word = wordAt(address);
        int slot = (int) (address / Isa.INSTRUCTION_SIZE) & (KEPT - 1);
        Entry entry = entries[slot];
        if (entry == null || entry.pc() != address || entry.word() != word) {
            int size = Isa.INSTRUCTION_SIZE;
            boolean runs = address % size == 0 && memory.accessible(address, size, GuestMemory.EXECUTE) == size;
            entry = runs ? new Entry(address, word, Bare.effects(isa, word, address)) : null;
            entries[slot] = entry;
        }
        return entry == null ? null : entry.effects();
    }

    public Barrier barrierAt(long pc, int distance) {
        return isa.barrier(wordAt(pc + (long) distance * Isa.INSTRUCTION_SIZE));
    }

    /**
     * The instruction whose line is that of an access. A compiler gives a delay slot the line of its branch, so for a
     * store there it is the last that prepared the store.
     */
    public long lineBearer(long pc) {
        Effects own = at(pc, 0);
        if (own == null
                || own.accesses().isEmpty()
                || !own.accesses().getFirst().store()
                || !isInDelaySlot(pc)) {
            return pc;
        }
        Effects.Access store = own.accesses().getFirst();
        for (int back = 2; back <= REACH; back++) {
            Effects earlier = at(pc, -back);
            if (earlier == null || earlier.transfers()) {
                break;
            }
            for (Effects.Result result : earlier.results()) {
                if (Terms.reads(store.value(), result.register()) || Terms.reads(store.address(), result.register())) {
                    return pc - (long) back * Isa.INSTRUCTION_SIZE;
                }
            }
        }
        return pc;
    }

    /** Whether an access is at a fixed place in a frame. */
    public boolean isInFrame(Effects.Access access) {
        return Terms.baseOf(access.address()) instanceof Term.Initial base
                && isa.stackRegisters().contains(base.register());
    }

    private boolean isInDelaySlot(long pc) {
        long before = pc - Isa.INSTRUCTION_SIZE;
        Transfer transfer = Bare.decode(isa, wordAt(before), before).transfer();
        return transfer != null && transfer.delay() != Emitter.Delay.NONE;
    }

    private int wordAt(long address) {
        return (int) memory.peekValue(address, Isa.INSTRUCTION_SIZE);
    }
}
