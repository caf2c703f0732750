package dev.tdb.cli.instructions;

import dev.tdb.sdt.internal.fp.Format;
import dev.tdb.sparc.internal.asi.Asi;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Condition;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Fsr;
import dev.tdb.sparc.internal.state.Registers;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where qemu 7.2 departs from the SPARC manuals. tdb follows the manuals, and {@code manual.c} holds it to them. */
final class SparcFlaws {
    private record Flaw(Pattern rows, String reason) {
        Flaw(String rows, String reason) {
            this(Pattern.compile(rows), reason);
        }
    }

    private static final List<Flaw> FLAWS = List.of(
            new Flaw("ADDXC.*|UMULXHI|XMULX.*|LZCNT|MOV.TO.*|LDXEFSR|FLCMP.|FN(ADD|MUL|SMUL).|FN?H.*", "lacks VIS 3"),
            new Flaw("CMASK.*|FS(LL|RL|RA|LAS).*|PDISTN|FMEAN16|FCHKSM16|FPADD(64|S.*)|FPCMPU.*", "lacks VIS 3"),
            new Flaw("FN?M(ADD|SUB).|SIAM|WRPAUSE|C.BCOND|SUBXC.*", "lacks the instruction"),
            new Flaw("RDPR|WRPR|SAVED|DONE", "ends at a privileged instruction"),
            new Flaw("EDGE.*", "overwrites the sources, and gets the mask wrong"),
            new Flaw("ARRAY.*", "lets high bits of the coordinates into the result"),
            new Flaw("FPSUB.*", "subtracts rs1 from rs2"),
            new Flaw("FPCMP(LE|GT|EQ|NE).*|BSHUFFLE", "takes the lanes in the host's order, and without sign"),
            new Flaw("FMUL8X16.*|FMULD8.*|FEXPAND|FPMERGE", "reads a double where the source is a single"),
            new Flaw("FMUL8ULX16", "shifts the product by 8 bits and not 16"),
            new Flaw("FCMPE?Q|F[SD]TOQ", "loses exceptions"),
            new Flaw("STQFA?", "takes the lower half from the wrong register"));

    private static final int CARRIES_AND_OVERFLOWS = 0x33;
    private static final int BOTH_CARRIES = 0x11;

    private final Opcode opcode;
    private final int word;
    private final @Nullable Opcode first;
    private final Optional<String> ofRow;

    SparcFlaws(Opcode opcode, int word, List<Integer> code) {
        first = Opcode.of(code.get(0));
        this.opcode = opcode;
        this.word = word;
        ofRow = FLAWS.stream()
                .filter(flaw -> flaw.rows().matcher(opcode.name()).matches())
                .map(Flaw::reason)
                .findFirst();
    }

    static boolean isPartialStore(Opcode opcode, int word) {
        return opcode == Opcode.STDFA && !Fields.hasImmediate(word) && Fields.asi(word) >> 4 == 0xc;
    }

    /** Whether the condition field has a value that makes the instruction illegal. */
    static boolean hasReservedCondition(Opcode opcode, int word) {
        return switch (opcode) {
            case BPR, MOVR, FMOVRS, FMOVRD, FMOVRQ, FMOVSCC, FMOVDCC, FMOVQCC ->
                Condition.of(opcode, word).isReserved();
            case CWBCOND, CXBCOND -> Condition.of(opcode, word).code() % 8 == 0;
            default -> false;
        };
    }

    Optional<String> flaw(State before) {
        return ofRow.or(() -> when(hasReservedCondition(opcode, word), "does not check the condition field"))
                .or(() -> when(hasTwoNans(before), "chooses between two NaNs as an x87 does"))
                .or(() -> ofOperands(before));
    }

    long looseBits(int register) {
        return switch (opcode) {
            // After a logical instruction qemu forgets to set carry and overflow.
            case ADDCCC, SUBCCC -> register == SparcSubject.CCR && first == Opcode.ANDCC ? CARRIES_AND_OVERFLOWS : 0;
            // The kernel clears both carries after a system call, and qemu only one.
            case TCC -> register == SparcSubject.CCR ? BOTH_CARRIES : 0;
            // Reserved bits read as zero.
            case WRGSR -> register == SparcSubject.GSR ? ~(Fsr.GSR_FIELDS | Fsr.GSR_ROUNDING) : 0;
            default -> 0;
        };
    }

    private Optional<String> ofOperands(State before) {
        long rs2 = before.get(Argument.R2.register(word));
        boolean immediate = Fields.hasImmediate(word);
        long address = before.get(Argument.R1.register(word)) + (immediate ? Argument.OP2.immediate(word) : rs2);
        long asi = !opcode.arguments().contains(Argument.ALTERNATE)
                ? 0x80
                : immediate ? before.get(SparcSubject.ASI) : Fields.asi(word);
        if (Asi.isNoFault(asi) && address % 8 != 0) {
            return Optional.of("ends at a misaligned no-fault load, which the kernel completes");
        }
        return switch (opcode) {
            case FSTOD -> when(isNan(Argument.S2, before), "loses the exception for a signaling NaN");
            case FSTOI, FDTOI, FQTOI, FSTOX, FDTOX, FQTOX ->
                when(isNan(opcode.arguments().get(0), before), "ignores the sign of a NaN");
            case LDDA, STXA -> when(asi >= 0xe0, "lacks the twin and block-initialising ASIs");
            case LDDF, STDF, LDDFA, STDFA ->
                when(asi >> 4 == 0xc, "lacks partial stores")
                        .or(() ->
                                when(asi >= 0xe0 && Argument.DD.register(word) % 16 != 0, "allows a misaligned block"))
                        .or(() -> when(asi >> 4 != 0xd && address % 8 != 0, "wants more than word alignment"));
            case LDQF, LDQFA ->
                when(address % 16 != 0, "wants more than word alignment")
                        .or(() -> when((asi & 8) != 0, "reverses each half of a quad by itself"));
            default -> Optional.empty();
        };
    }

    private boolean isNan(Argument source, State before) {
        int number = source.register(word);
        long bits = before.get(SparcSubject.FIRST_DOUBLE + number / 2);
        return switch (source.kind()) {
            case SINGLE -> Float.isNaN(Float.intBitsToFloat((int) (bits >>> Registers.shiftOfSingle(number))));
            case DOUBLE -> Double.isNaN(Double.longBitsToDouble(bits));
            case QUAD ->
                Format.QUAD
                        .unpack(bits, before.get(SparcSubject.FIRST_DOUBLE + number / 2 + 1))
                        .isNan();
            default -> false;
        };
    }

    private boolean hasTwoNans(State before) {
        List<Argument> arguments = opcode.arguments();
        return opcode.unit() == Unit.FLOAT
                && arguments.size() == 3
                && isNan(arguments.get(0), before)
                && isNan(arguments.get(1), before);
    }

    private static Optional<String> when(boolean holds, String reason) {
        return holds ? Optional.of(reason) : Optional.empty();
    }
}
