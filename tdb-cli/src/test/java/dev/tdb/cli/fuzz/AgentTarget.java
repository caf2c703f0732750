package dev.tdb.cli.fuzz;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Makes the input, after its first byte, the condition of a breakpoint in a loop and then its command. */
final class AgentTarget implements Target {
    private final List<byte[]> programs = Sandbox.tinyPrograms(false);

    @Override
    public List<byte[]> seeds() {
        return Stream.of(
                        // A register, sign-extended, against a constant.
                        "00" + "260008" + "1620" + "2296" + "13" + "27",
                        // Arithmetic and stack operations, a load through the stack pointer, and branches.
                        "31" + "26001e" + "1a" + "2203" + "05" + "28" + "2207" + "08" + "2b" + "09" + "2a08" + "200016"
                                + "2200" + "27" + "00" + "2200" + "27",
                        "32" + "2201" + "2202" + "2203" + "33" + "3201" + "02" + "04" + "0b" + "12" + "0e" + "27",
                        // printf("%d %s\n", 1, 0)
                        "02" + "2200" + "2201" + "2200" + "2200" + "34020008" + "25642025735c6e00" + "27")
                .map(HexFormat.of()::parseHex)
                .toList();
    }

    @Override
    public void accept(byte[] input) throws IOException, InterruptedException {
        int start = Math.min(1, input.length);
        String bytecode = "X" + Integer.toHexString(input.length - start) + ","
                + HexFormat.of().formatHex(input, start, input.length);
        try (Sandbox sandbox = new Sandbox(programs.get(Sandbox.abiFor(input)));
                Stub stub = new Stub(sandbox, Sandbox.optionsFor(input))) {
            for (String packet :
                    List.of("Z0,@,4", "c", "Z0,@,4;" + bytecode, "c", "bc", "Z0,@,4;cmds:0," + bytecode, "c")) {
                stub.send(packet);
            }
        }
    }
}
