package dev.tdb.cli.instructions;

import dev.tdb.alpha.internal.isa.AlphaIsa;
import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.cli.testkit.Abi;
import dev.tdb.sdt.internal.isa.Isa;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The Alpha EV67. */
record AlphaSubject() implements Subject {
    @Override
    public Abi abi() {
        return Abi.ALPHA;
    }

    @Override
    public Isa isa() {
        return AlphaIsa.INSTANCE;
    }

    @Override
    public String runner() {
        return "instructions/alpha.S";
    }

    @Override
    public List<String> registers() {
        return IntStream.rangeClosed(0, Registers.FPCR)
                .mapToObj(Registers::name)
                .toList();
    }

    @Override
    public List<Snippet> draw(Random random) {
        List<Snippet> snippets = new ArrayList<>();
        for (Opcode opcode : Opcode.values()) {
            for (int i = 0; i < weight(opcode); i++) {
                snippets.add(new AlphaSnippet(opcode, random));
            }
        }
        return snippets;
    }

    /** Rows with qualifiers are drawn more often. The rest left out would upset the driver, or count cycles. */
    private static int weight(Opcode opcode) {
        return switch (opcode) {
            case CALLSYS, RDUNIQ, WRUNIQ, RPCC -> 0;
            default ->
                switch (opcode.form()) {
                    case FLOAT, FLOAT_UNARY -> AlphaSnippet.isVax(opcode) ? 2 : 12;
                    default -> 4;
                };
        };
    }
}
