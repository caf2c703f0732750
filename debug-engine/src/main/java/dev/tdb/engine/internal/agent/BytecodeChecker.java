package dev.tdb.engine.internal.agent;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Decodes and checks bytecode in one pass. gdb only ever jumps forwards, and demanding that rules out loops. */
final class BytecodeChecker {
    /** As far as a jump can reach. */
    private static final int MAX_BYTES = 1 << 16;

    /** A printf may have 255 arguments, and each may need room to be computed. */
    private static final int MAX_DEPTH = 512;

    private static final int UNREACHABLE = -1;

    private final byte[] bytecode;
    private final boolean isCondition;
    private final TreeMap<Integer, Integer> depthAtTarget = new TreeMap<>();
    private int position;
    private int start;
    private int depth;

    BytecodeChecker(byte[] bytecode, boolean isCondition) {
        this.bytecode = bytecode;
        this.isCondition = isCondition;
    }

    List<Instruction> check() throws BadBytecodeException {
        require(bytecode.length <= MAX_BYTES, "longer than " + MAX_BYTES + " bytes");
        List<Instruction> reachable = new ArrayList<>();
        while (position < bytecode.length) {
            start = position;
            joinPaths();
            Instruction instruction = decode();
            if (depth != UNREACHABLE) {
                follow(instruction);
                reachable.add(instruction);
            }
        }
        require(depthAtTarget.isEmpty(), "a jump does not lead to an instruction");
        require(depth == UNREACHABLE, "runs past its end");
        return List.copyOf(reachable);
    }

    private void joinPaths() throws BadBytecodeException {
        Integer arriving = depthAtTarget.remove(start);
        if (arriving != null) {
            require(depth == UNREACHABLE || depth == arriving, "paths meet with different stacks");
            depth = arriving;
        }
    }

    private Instruction decode() throws BadBytecodeException {
        int code = (int) number(1);
        Opcode opcode = Opcode.of(code);
        if (opcode == null) {
            throw new BadBytecodeException(start, "unknown opcode 0x" + Integer.toHexString(code));
        }
        long operand = number(opcode.operandBytes());
        return new Instruction(start, opcode, operand, opcode == Opcode.PRINTF ? format((int) operand) : null);
    }

    private PrintFormat format(int arguments) throws BadBytecodeException {
        require(!isCondition, "a condition prints");
        int length = (int) number(2);
        require(length <= bytecode.length - position, "cut short");
        require(length > 0 && bytecode[position + length - 1] == 0, "the format has no end");
        PrintFormat format = PrintFormat.parse(new String(bytecode, position, length - 1, StandardCharsets.ISO_8859_1));
        position += length;
        require(format.arguments() == arguments, "the format does not fit its arguments");
        return format;
    }

    private long number(int bytes) throws BadBytecodeException {
        require(bytes <= bytecode.length - position, "cut short");
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value = value << Byte.SIZE | Byte.toUnsignedLong(bytecode[position++]);
        }
        return value;
    }

    private void follow(Instruction instruction) throws BadBytecodeException {
        Opcode opcode = instruction.opcode();
        long operand = instruction.operand();
        require(depth >= opcode.pops(operand), "the stack is empty");
        depth += opcode.pushes(operand) - opcode.pops(operand);
        require(depth <= MAX_DEPTH, "the stack is deeper than " + MAX_DEPTH);
        require(opcode != Opcode.END || !isCondition || depth > 0, "the condition leaves no value");
        require(opcode != Opcode.EXT || operand > 0, "extends the sign of no bits");
        if (opcode.jumps()) {
            require(operand > start, "jumps backwards, so it may never end");
            Integer earlier = depthAtTarget.put((int) operand, depth);
            require(earlier == null || earlier == depth, "paths meet with different stacks");
        }
        if (!opcode.fallsThrough()) {
            depth = UNREACHABLE;
        }
    }

    private void require(boolean holds, String problem) throws BadBytecodeException {
        if (!holds) {
            throw new BadBytecodeException(start, problem);
        }
    }
}
