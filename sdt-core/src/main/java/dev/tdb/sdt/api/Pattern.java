package dev.tdb.sdt.api;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * Selects guest instructions. An empty part matches everything.
 *
 * @param address the instruction's address
 * @param instructionClass a class that it is in
 * @param register a register that it reads or writes
 */
public record Pattern(OptionalLong address, Optional<InstructionClass> instructionClass, Optional<Register> register) {
    public static Pattern any() {
        return new Pattern(OptionalLong.empty(), Optional.empty(), Optional.empty());
    }

    public static Pattern at(long address) {
        return new Pattern(OptionalLong.of(address), Optional.empty(), Optional.empty());
    }

    public static Pattern of(InstructionClass instructionClass) {
        return any().and(instructionClass);
    }

    public Pattern and(InstructionClass required) {
        return new Pattern(address, Optional.of(required), register);
    }

    public Pattern using(Register required) {
        return new Pattern(address, instructionClass, Optional.of(required));
    }

    /** Ranks patterns: an address says more than a register, and a register more than a class. */
    public int specificity() {
        return (address.isPresent() ? 4 : 0) + (register.isPresent() ? 2 : 0) + (instructionClass.isPresent() ? 1 : 0);
    }
}
