package dev.tdb.engine.internal.agent;

import java.util.List;

/** Bytecode that has been checked: it ends on every path, and never misuses its stack. Equal bytes are equal. */
public final class AgentExpression {
    private final List<Instruction> instructions;

    private AgentExpression(List<Instruction> instructions) {
        this.instructions = instructions;
    }

    /** Checks an expression that must leave a value. */
    public static AgentExpression condition(byte[] bytecode) throws BadBytecodeException {
        return new AgentExpression(new BytecodeChecker(bytecode, true).check());
    }

    /** Checks an expression that is run for what it prints. */
    public static AgentExpression command(byte[] bytecode) throws BadBytecodeException {
        return new AgentExpression(new BytecodeChecker(bytecode, false).check());
    }

    public boolean readsRegisters() {
        return instructions.stream().anyMatch(instruction -> instruction.opcode() == Opcode.REG);
    }

    /** The instructions that can be reached, in order. */
    List<Instruction> instructions() {
        return instructions;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof AgentExpression that && instructions.equals(that.instructions);
    }

    @Override
    public int hashCode() {
        return instructions.hashCode();
    }
}
