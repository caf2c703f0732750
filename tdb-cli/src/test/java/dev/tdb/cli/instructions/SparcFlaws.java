package dev.tdb.cli.instructions;

import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Model;
import java.util.Optional;

/** Where qemu 7.2 departs from the SPARC manuals, which tdb follows. */
record SparcFlaws(Model model, Opcode opcode, int word) {
    private static final String UNKNOWN_TO_QEMU = "ADDXC.*|UMULXHI|XMULX.*|LZCNT|MOV.TO.*|SIAM|WRPAUSE|LDXEFSR|FLCMP."
            + "|FN?(ADD|MUL|SMUL|HADD|HSUB|MADD|MSUB)[SD](?<!^FADD.|^FMUL.|^FSMULD)|CMASK.*|FS(LL|RL|RA|LAS).*|PDISTN"
            + "|FMEAN16|FCHKSM16|FP(ADD|SUB)(64|S.*)|FPCMPU.*";

    static boolean isPartialStore(Opcode opcode, int word) {
        return opcode == Opcode.STDFA && !Fields.hasImmediate(word) && Fields.asi(word) >> 4 == 0xc;
    }

    Optional<String> flaw(State before) {
        if (opcode.name().matches(UNKNOWN_TO_QEMU)) {
            return Optional.of("it lacks VIS 3, the fused multiply-adds and SIAM");
        }
        if (opcode.name().startsWith("EDGE")) {
            return Optional.of("it overwrites the sources of EDGE, and gets the masks wrong");
        }
        if (opcode.name().matches("RDPR|WRPR|SAVED|DONE")) {
            return Optional.of("it ends at a privileged instruction");
        }
        if (opcode.name().matches("(LD|ST)[DQ]FA?") && address(before) % (opcode.name().contains("Q") ? 16 : 8) != 0) {
            return Optional.of("it wants more than the word alignment that the manual asks of doubles and quads");
        }
        return Optional.empty();
    }

    private long address(State before) {
        return before.get(Argument.R1.register(word)) + second(before);
    }

    private long second(State before) {
        return Fields.hasImmediate(word) ? Argument.OP2.immediate(word) : before.get(Argument.R2.register(word));
    }

    long looseBits(int register, State before) {
        return 0;
    }
}
