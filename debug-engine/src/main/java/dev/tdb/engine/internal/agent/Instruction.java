package dev.tdb.engine.internal.agent;

import org.jspecify.annotations.Nullable;

/**
 * One decoded instruction.
 *
 * @param offset where it starts, which is how jumps name it
 * @param opcode what it does
 * @param operand its immediate value, without sign
 * @param format the format of a {@code printf}
 */
record Instruction(
        int offset, Opcode opcode, long operand, @Nullable PrintFormat format) {}
