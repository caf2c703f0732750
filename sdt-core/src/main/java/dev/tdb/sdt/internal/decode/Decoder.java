package dev.tdb.sdt.internal.decode;

import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.KnownValues;

/** Fetches and decodes instructions. */
public final class Decoder {
    private final Hardware hardware;
    private final Instruments instruments;
    private Decodings decodings = new Decodings();
    private boolean strictAlignment;

    public Decoder(Hardware hardware, Instruments instruments) {
        this.hardware = hardware;
        this.instruments = instruments;
    }

    /**
     * Reads the instruction at an address, or throws the fault.
     *
     * @param translating whether a later change to it must flush the cache
     */
    public int fetch(long pc, boolean translating) {
        if (pc % Isa.INSTRUCTION_SIZE != 0) {
            throw new GuestFault(GuestFault.Kind.MISALIGNED, 0, pc);
        }
        return hardware.memory().fetch(pc, translating);
    }

    /** Sets whether accesses must be aligned to their size, and returns whether that is a change. */
    public boolean setStrictAlignment(boolean strict) {
        if (strict == strictAlignment) {
            return false;
        }
        strictAlignment = strict;
        decodings = new Decodings();
        return true;
    }

    /** Decodes with productions and probes, using and updating what is known of the registers. */
    public Instruction decode(int word, long pc, KnownValues known) {
        if (instruments.mayMatch(pc)) {
            // Patterns are matched on the unfolded ops, so that the match is the same in every copy.
            Instruction instrumented = instruments.apply(pc, decodeBare(word, pc, new KnownValues()));
            if (instrumented != null) {
                known.clear();
                return instrumented;
            }
        }
        return decodeBare(word, pc, known);
    }

    private Instruction decodeBare(int word, long pc, KnownValues known) {
        Instruction instruction = decodings.reuse(word, pc, known);
        if (instruction == null) {
            InstructionEmitter emitter = new InstructionEmitter(pc, known, hardware.addressMask(), strictAlignment);
            hardware.isa().translate(word, emitter);
            instruction = emitter.build();
            if (!emitter.usedKnownValues()) {
                decodings.add(word, pc, emitter.usedPc(), instruction);
            }
        }
        return instruction;
    }
}
