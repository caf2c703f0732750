package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.api.Register;
import java.nio.ByteOrder;
import java.util.List;

/** An instruction set with 4-byte instructions, in one of its modes. It holds no state. */
public interface Isa {
    int INSTRUCTION_SIZE = 4;

    /** The name users see, such as {@code sparc64}. */
    String name();

    /** The processors whose programs it runs, by the names that qemu-user's {@code -cpu} has for them. */
    default List<String> processorModels() {
        return List.of();
    }

    ByteOrder byteOrder();

    /** 32 or 64. Loads, stores and jumps cut their addresses to this width. */
    int addressBits();

    default long addressMask() {
        return -1L >>> -addressBits();
    }

    /** Emits the ops of one instruction. One that emits none is a deleted instruction. */
    void translate(int word, Emitter emitter);

    String disassemble(int word, long pc);

    /** The stack and frame pointers: the compiler takes any access off them to be allowed wherever one is. */
    List<Register> stackRegisters();

    /** Whether its instructions ever slide the window. */
    default boolean hasWindows() {
        return true;
    }

    /** Whether compilers read and write bytes by way of the aligned words around them. */
    default boolean mergesBytes() {
        return false;
    }

    /** Which accesses an instruction keeps in order, as a barrier. */
    default Barrier barrier(int word) {
        return Barrier.NONE;
    }

    /** A short name for a fixed or windowed register, for listings. */
    String registerName(Register register);

    DebugView debugView();
}
