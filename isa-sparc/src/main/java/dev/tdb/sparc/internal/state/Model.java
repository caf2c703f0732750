package dev.tdb.sparc.internal.state;

/** The two programming models. Registers are 64 bits wide in both, as V8+ programs expect. */
public enum Model {
    SPARC32(4, 0),
    SPARC64(8, 2047);

    private final int wordSize;
    private final int stackBias;

    Model(int wordSize, int stackBias) {
        this.wordSize = wordSize;
        this.stackBias = stackBias;
    }

    /** The bytes of a pointer. */
    public int wordSize() {
        return wordSize;
    }

    /** How far above %sp the stack really is. */
    public int stackBias() {
        return stackBias;
    }

    /** Cuts a value to the width of a pointer. */
    public long address(long value) {
        return value & (-1L >>> (Long.SIZE - Byte.SIZE * wordSize));
    }

    /** The address that a value of %sp or %fp stands for. */
    public long frameAddress(long stackPointer) {
        return address(stackPointer + stackBias);
    }
}
