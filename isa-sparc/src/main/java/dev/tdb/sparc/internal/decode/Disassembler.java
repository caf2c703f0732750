package dev.tdb.sparc.internal.decode;

import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes an instruction as the assembler reads it, with the synthetic forms that compilers use most. */
public final class Disassembler {
    private static final int NOP = 0x01000000;
    private static final int RET = 0x81c7e008;
    private static final int RETL = 0x81c3e008;
    private static final int RESTORE = 0x81e80000;

    private final Model model;
    private final Opcode opcode;
    private final int word;
    private final long pc;

    private Disassembler(Model model, Opcode opcode, int word, long pc) {
        this.model = model;
        this.opcode = opcode;
        this.word = word;
        this.pc = pc;
    }

    public static String disassemble(Model model, int word, long pc) {
        Opcode opcode = Opcode.of(word);
        if (opcode == null) {
            return ".word 0x" + Integer.toHexString(word);
        }
        return switch (word) {
            case NOP -> "nop";
            case RET -> "ret";
            case RETL -> "retl";
            case RESTORE -> "restore";
            default -> new Disassembler(model, opcode, word, pc).text();
        };
    }

    private String text() {
        String name = opcode.name().toLowerCase(Locale.ROOT);
        List<String> arguments = new ArrayList<>();
        for (Argument argument : opcode.arguments()) {
            arguments.add(text(argument));
        }
        String mnemonic = switch (opcode) {
            case OR -> Argument.R1.register(word) == 0 ? without(arguments, 0, "mov") : name;
            case SUBCC -> Argument.RD.register(word) == 0 ? without(arguments, 2, "cmp") : name;
            case BICC, BPCC -> branch("b");
            case FBFCC, FBPFCC -> branch("fb");
            case BPR -> branch("br");
            case TCC, MOVCC, FMOVSCC, FMOVDCC, FMOVQCC -> conditional(name.replace("cc", ""));
            case CWBCOND, CXBCOND -> conditional(name.replace("cond", ""));
            case MOVFCC -> conditional("mov");
            case MOVR, FMOVRS, FMOVRD, FMOVRQ -> conditional(name);
            case RDY, RDCCR, RDASI, RDTICK, RDPC, RDFPRS, RDGSR -> with(arguments, 0, name.substring(2), "rd");
            case RDSTICK -> with(arguments, 0, "sys_tick", "rd");
            case WRY, WRCCR, WRASI, WRFPRS, WRGSR, WRPAUSE -> with(arguments, 2, name.substring(2), "wr");
            case LDFSR, LDXFSR -> with(arguments, 1, "fsr", name.replace("fsr", ""));
            case LDXEFSR -> with(arguments, 1, "efsr", "ldx");
            case STFSR, STXFSR -> with(arguments, 0, "fsr", name.replace("fsr", ""));
            default -> opcode.unit() == Unit.MEMORY ? name.replace("f", "") : name;
        };
        return (mnemonic + " " + String.join(", ", arguments)).strip();
    }

    private static String without(List<String> arguments, int index, String mnemonic) {
        arguments.remove(index);
        return mnemonic;
    }

    private static String with(List<String> arguments, int index, String register, String mnemonic) {
        arguments.add(index, "%" + register);
        return mnemonic;
    }

    private String conditional(String stem) {
        return stem + Condition.of(opcode, word).suffix();
    }

    private String branch(String stem) {
        boolean predictedUntaken = opcode.last() != Argument.DISP22 && !Fields.isSet(word, 19);
        return conditional(stem) + (Fields.annuls(word) ? ",a" : "") + (predictedUntaken ? ",pn" : "");
    }

    private String text(Argument argument) {
        return switch (argument) {
            case R1, R2, RD -> Registers.integerName(argument.register(word));
            case OP2, OP11, OP10, OP5, COUNT -> Fields.hasImmediate(word) ? immediate(argument) : text(Argument.R2);
            case MODE, FUNCTION -> immediate(argument);
            case IMM22 -> "%hi(" + hex(argument.immediate(word)) + ")";
            case DISP10, DISP16, DISP19, DISP22, DISP30 -> hex(model.address(pc + argument.immediate(word)));
            case CC -> "%" + Condition.of(opcode, word).source().name().toLowerCase(Locale.ROOT);
            case FCC -> "%fcc" + argument.immediate(word);
            case SUM -> sum(Argument.OP2);
            case TRAP -> sum(Argument.TRAP);
            case ADDRESS -> "[" + text(Argument.SUM) + "]";
            case ALTERNATE -> text(Argument.ADDRESS) + space();
            case POINTER -> "[" + text(Argument.R1) + "]" + space();
            default -> "%f" + argument.register(word);
        };
    }

    private String sum(Argument offset) {
        if (Fields.hasImmediate(word)) {
            return Argument.R1.register(word) == 0 ? immediate(offset) : text(Argument.R1) + " + " + immediate(offset);
        }
        return text(Argument.R1) + (Argument.R2.register(word) == 0 ? "" : " + " + text(Argument.R2));
    }

    private String space() {
        return Fields.hasImmediate(word) ? " %asi" : " " + hex(Fields.asi(word));
    }

    private String immediate(Argument argument) {
        long value = argument.immediate(word);
        return value < 10 ? Long.toString(value) : hex(value);
    }

    private static String hex(long value) {
        return "0x" + Long.toHexString(value);
    }
}
