package dev.tdb.cli.instructions;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sparc.internal.SparcIsa;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** SPARC, in one of its models. */
record SparcSubject(Model model) implements Subject {
    static final int FIRST_DOUBLE = 32;
    static final int CCR = 64;
    static final int Y = 65;
    static final int ASI = 66;
    static final int GSR = 67;
    static final int FSR = 68;

    @Override
    public Abi abi() {
        return model == Model.SPARC64 ? Abi.SPARC64 : Abi.SPARC32;
    }

    @Override
    public Isa isa() {
        return new SparcIsa(model);
    }

    @Override
    public String runner() {
        return "instructions/sparc.S";
    }

    @Override
    public List<String> registers() {
        List<String> names = new ArrayList<>();
        for (int slot = 0; slot < CCR; slot++) {
            names.add(slot < FIRST_DOUBLE ? Registers.integerName(slot) : "%f" + 2 * (slot - FIRST_DOUBLE));
        }
        names.addAll(List.of("%ccr", "%y", "%asi", "%gsr", "%fsr"));
        return names;
    }

    /** SIGEMT, SIGFPE, SIGBUS and SIGSEGV. {@code traps.c} tests those. */
    @Override
    public Set<Integer> signalsFatalToQemu() {
        return Set.of(7, 8, 10, 11);
    }

    @Override
    public List<Snippet> draw(Random random) {
        List<Snippet> snippets = new ArrayList<>();
        for (Opcode opcode : Opcode.values()) {
            for (int i = 0; i < weight(opcode); i++) {
                snippets.add(new SparcSnippet(opcode, random));
            }
        }
        return snippets;
    }

    /** Rows with many conditions or ASIs are drawn more often. The tick counters differ from qemu's by design. */
    private static int weight(Opcode opcode) {
        return switch (opcode) {
            case RDTICK, RDSTICK -> 0;
            case BPCC, MOVCC -> 80;
            case BICC, FBPFCC, LDDFA, STDFA -> 30;
            case BPR, FBFCC, MOVFCC, MOVR, TCC, ADDC, SUBC, LDDA -> 10;
            default -> opcode.unit() == Unit.INTEGER || opcode.arguments().contains(Argument.ALTERNATE) ? 3 : 2;
        };
    }
}
