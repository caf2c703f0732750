package dev.tdb.alpha.internal.isa;

import dev.tdb.alpha.internal.fp.FloatWord;
import dev.tdb.alpha.internal.state.Registers;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The text of an instruction as gdb shows it, less the prediction hints of jumps. */
final class Disassembler {
    private static final int RETURN = 0x6bfa_8001;

    private final Instruction in;
    private final long pc;

    Disassembler(Instruction in, long pc) {
        this.in = in;
        this.pc = pc;
    }

    String text() {
        String alias = alias();
        return alias != null ? alias : (mnemonic() + " " + operands()).strip();
    }

    private String mnemonic() {
        String name = in.opcode().name().toLowerCase(Locale.ROOT);
        return switch (in.opcode()) {
            case ADDL_V, SUBL_V, MULL_V, ADDQ_V, SUBQ_V, MULQ_V -> name.replace('_', '/');
            case JSR_COROUTINE -> "jcr";
            case BIS -> "or";
            case BIC -> "andnot";
            case CVTTS_U -> "cvtts" + qualifiers("u");
            case CVTTQ, CVTGQ, CVTQL -> name + qualifiers("v");
            default ->
                in.opcode().form() == Form.FLOAT || in.opcode().form() == Form.FLOAT_UNARY
                        ? name + qualifiers("u")
                        : name;
        };
    }

    private String qualifiers(String range) {
        int word = in.word();
        String letters = (FloatWord.completes(word) ? "s" : "")
                + (FloatWord.trapsRange(word) ? range : "")
                + (FloatWord.trapsInexact(word) ? "i" : "")
                + (in.opcode() == Opcode.CVTQL ? "" : FloatWord.roundingSuffix(word));
        return letters.isEmpty() ? "" : "/" + letters;
    }

    private String operands() {
        String ra = Registers.name(in.ra());
        String base = "(" + Registers.name(in.rb()) + ")";
        String rc = Registers.name(in.rc());
        return switch (in.opcode().form()) {
            case PAL -> "";
            case MISCELLANEOUS ->
                switch (in.opcode()) {
                    case RPCC -> in.rb() == Registers.ZERO ? ra : ra + "," + Registers.name(in.rb());
                    case RC, RS -> ra;
                    case FETCH, FETCH_M, ECB, WH64, WH64EN -> base;
                    default -> "";
                };
            case MEMORY -> ra + "," + in.displacement() + base;
            case FLOAT_MEMORY -> floating(in.ra()) + "," + in.displacement() + base;
            case JUMP -> ra + "," + base;
            case BRANCH -> ra + "," + hex(in.branchTarget(pc));
            case FLOAT_BRANCH -> floating(in.ra()) + "," + hex(in.branchTarget(pc));
            case OPERATE, REGISTER_OPERATE -> ra + "," + secondAndThird();
            case UNARY, REGISTER_UNARY -> in.opcode() == Opcode.IMPLVER ? rc : secondAndThird();
            case FLOAT_TO_INTEGER -> floating(in.ra()) + "," + rc;
            case INTEGER_TO_FLOAT -> ra + "," + floating(in.rc());
            case FLOAT, FLOAT_MOVE -> floating(in.ra()) + "," + floatSecondAndThird();
            case FLOAT_UNARY, FLOAT_MOVE_UNARY -> floatSecondAndThird();
        };
    }

    /** The shorthand for an instruction whose operands make it something simpler. */
    private @Nullable String alias() {
        boolean noA = in.ra() == Registers.ZERO;
        boolean noB = in.rb() == Registers.ZERO;
        return switch (in.opcode()) {
            case LDQ_U -> noA ? "unop" : null;
            case LDA, LDAH -> noB ? mnemonic() + " " + Registers.name(in.ra()) + "," + in.displacement() : null;
            case BR -> noA ? "br " + hex(in.branchTarget(pc)) : null;
            case JMP -> noA && in.displacement() == 0 ? "jmp (" + Registers.name(in.rb()) + ")" : null;
            case RET -> in.word() == RETURN ? "ret" : null;
            case ADDL -> noA ? "sextl " + secondAndThird() : null;
            case SUBL, SUBQ, SUBL_V, SUBQ_V -> noA ? mnemonic().replace("sub", "neg") + " " + secondAndThird() : null;
            case ORNOT -> noA ? "not " + secondAndThird() : null;
            case BIS -> moveAlias();
            case CPYS -> floatMoveAlias();
            case CPYSN -> in.ra() == in.rb() ? "fneg " + floatSecondAndThird() : null;
            case MT_FPCR, MF_FPCR -> mnemonic() + " " + floating(in.ra());
            default -> null;
        };
    }

    private @Nullable String moveAlias() {
        boolean same = !in.hasLiteral() && in.ra() == in.rb();
        if (same && in.ra() == Registers.ZERO) {
            return in.rc() == Registers.ZERO ? "nop" : "clr " + Registers.name(in.rc());
        }
        return same || in.ra() == Registers.ZERO ? "mov " + secondAndThird() : null;
    }

    private @Nullable String floatMoveAlias() {
        if (in.ra() != in.rb()) {
            return in.ra() == Registers.ZERO ? "fabs " + floatSecondAndThird() : null;
        }
        if (in.ra() != Registers.ZERO) {
            return "fmov " + floatSecondAndThird();
        }
        return in.rc() == Registers.ZERO ? "fnop" : "fclr " + floating(in.rc());
    }

    private String secondAndThird() {
        return (in.hasLiteral() ? hex(in.literal()) : Registers.name(in.rb())) + "," + Registers.name(in.rc());
    }

    private String floatSecondAndThird() {
        return floating(in.rb()) + "," + floating(in.rc());
    }

    private static String floating(int number) {
        return "$f" + number;
    }

    private static String hex(long value) {
        return value == 0 ? "0" : "0x" + Long.toHexString(value);
    }
}
