package dev.tdb.sparc.internal.decode;

import java.util.List;

/**
 * What a conditional branch, move or trap tests.
 *
 * @param source where the tested value is
 * @param code the cond or rcond field
 */
public record Condition(Source source, int code) {
    private static final List<String> INTEGER_NAMES =
            List.of("n", "e", "le", "l", "leu", "cs", "neg", "vs", "a", "ne", "g", "ge", "gu", "cc", "pos", "vc");
    private static final List<String> FLOAT_NAMES =
            List.of("n", "ne", "lg", "ul", "l", "ug", "g", "u", "a", "e", "ue", "ge", "uge", "le", "ule", "o");
    private static final List<String> REGISTER_NAMES = List.of("", "z", "lez", "lz", "", "nz", "gz", "gez");
    private static final List<Source> SOURCES = List.of(Source.values());

    /** The first eight are in the order of the three-bit field that selects them. */
    public enum Source {
        FCC0,
        FCC1,
        FCC2,
        FCC3,
        ICC,
        RESERVED_5,
        XCC,
        RESERVED_7,
        /** rs1, compared with zero. */
        REGISTER
    }

    /** The condition of an instruction that has one. */
    public static Condition of(Opcode opcode, int word) {
        int branchCode = Fields.unsigned(word, 25, 4);
        int moveCode = Fields.unsigned(word, 14, 4);
        return switch (opcode) {
            case BICC -> new Condition(Source.ICC, branchCode);
            case FBFCC -> new Condition(Source.FCC0, branchCode);
            case BPCC -> new Condition(SOURCES.get(4 + Fields.unsigned(word, 20, 2)), branchCode);
            case FBPFCC -> new Condition(SOURCES.get(Fields.unsigned(word, 20, 2)), branchCode);
            case TCC -> new Condition(SOURCES.get(4 + Fields.unsigned(word, 11, 2)), branchCode);
            case MOVCC -> new Condition(SOURCES.get(4 + Fields.unsigned(word, 11, 2)), moveCode);
            case MOVFCC -> new Condition(SOURCES.get(Fields.unsigned(word, 11, 2)), moveCode);
            case FMOVSCC, FMOVDCC, FMOVQCC -> new Condition(SOURCES.get(Fields.unsigned(word, 11, 3)), moveCode);
            case CWBCOND, CXBCOND ->
                new Condition(
                        opcode == Opcode.CXBCOND ? Source.XCC : Source.ICC,
                        Fields.unsigned(word, 29, 1) << 3 | Fields.unsigned(word, 25, 3));
            case BPR -> new Condition(Source.REGISTER, branchCode);
            case MOVR, FMOVRS, FMOVRD, FMOVRQ -> new Condition(Source.REGISTER, Fields.unsigned(word, 10, 3));
            default -> throw new IllegalArgumentException(opcode + " has no condition");
        };
    }

    /** Whether the encoding is illegal. */
    public boolean isReserved() {
        return source == Source.RESERVED_5 || source == Source.RESERVED_7 || suffix().isEmpty();
    }

    public boolean isAlways() {
        return code == 8;
    }

    public boolean isNever() {
        return code == 0;
    }

    String suffix() {
        return switch (source) {
            case REGISTER -> REGISTER_NAMES.get(code);
            case ICC, XCC -> INTEGER_NAMES.get(code);
            default -> FLOAT_NAMES.get(code);
        };
    }
}
