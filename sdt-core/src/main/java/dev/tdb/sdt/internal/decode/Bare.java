package dev.tdb.sdt.internal.decode;

import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.op.KnownValues;

/** Decodes an instruction by itself, for one who reads its ops and will not run them. */
public final class Bare {
    private Bare() {}

    public static Instruction decode(Isa isa, int word, long pc) {
        InstructionEmitter emitter = new InstructionEmitter(pc, new KnownValues(), isa.addressMask(), false);
        isa.translate(word, emitter);
        return emitter.build();
    }

    public static Effects effects(Isa isa, int word, long pc) {
        return EffectsReader.of(decode(isa, word, pc));
    }
}
