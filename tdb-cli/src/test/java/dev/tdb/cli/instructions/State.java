package dev.tdb.cli.instructions;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The registers and memory of one trial, laid out as {@code struct state} in {@code driver.c}. */
final class State {
    static final int MEMORY_BYTES = 128;
    /** The slots are the words of memory, the signal taken, the code's address, and then the registers. */
    static final int SIGNAL = MEMORY_BYTES / Long.BYTES;

    static final int CODE = SIGNAL + 1;
    static final int FIRST_REGISTER = CODE + 1;

    private final ByteBuffer bytes;
    private final long address;

    State(ByteBuffer image, int offset, int length, ByteOrder order, long address) {
        this.bytes = image.slice(offset, length).order(order);
        this.address = address;
    }

    /** A multiple of 64, so that every state's memory is as well aligned as any instruction needs. */
    static int size(int registers) {
        return ((FIRST_REGISTER + registers) * Long.BYTES + 63) & -64;
    }

    /** Where the guest finds the trial's {@link #MEMORY_BYTES} of memory. */
    long memoryAddress() {
        return address;
    }

    long get(int register) {
        return slot(FIRST_REGISTER + register);
    }

    void set(int register, long value) {
        setSlot(FIRST_REGISTER + register, value);
    }

    long slot(int index) {
        return bytes.getLong(index * Long.BYTES);
    }

    void setSlot(int index, long value) {
        bytes.putLong(index * Long.BYTES, value);
    }
}
