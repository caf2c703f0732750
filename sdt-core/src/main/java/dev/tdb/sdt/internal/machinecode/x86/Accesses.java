package dev.tdb.sdt.internal.machinecode.x86;

import static dev.tdb.sdt.internal.machinecode.Assembler.NO_BASE;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.ADD;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.AND;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.BYTE;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.LEA;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.MOV_LOAD;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.MOV_STORE;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.RAX;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.RCX;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.ROL;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.SHL;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.SHR;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.W;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.arithmetic;
import static dev.tdb.sdt.internal.machinecode.x86.Encoder.fitsInt;
import static dev.tdb.sdt.internal.machinecode.x86.X86.ORIGIN;

import dev.tdb.sdt.internal.machinecode.CodeBuffer;
import dev.tdb.sdt.internal.machinecode.MemoryShape;
import dev.tdb.sdt.internal.memory.Arena;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.op.Width;

/** Guards, loads and stores. Each works out an offset into the arena in RAX, and so cannot leave it. */
final class Accesses {
    private static final int SHORT_OPERAND = 0x660000;

    private final CodeBuffer out;
    private final Encoder code;
    private final MemoryShape shape;

    // The address whose offset a guard has left in RAX, while the code ends at this position.
    private int heldBase;
    private long heldOffset;
    private int heldUntil = -1;

    Accesses(CodeBuffer out, Encoder code, MemoryShape shape) {
        this.out = out;
        this.code = code;
        this.shape = shape;
    }

    /** Leaves the zero flag set if a range is open. A jump of {@code jumpBytes} follows. */
    void test(int base, long first, long last, int alignment, boolean write, int jumpBytes) {
        int table = Math.toIntExact(shape.table(write));
        int width = shape.addressBits() == Long.SIZE ? W : 0;
        boolean near = width == 0 || fitsInt(first);
        if (base == NO_BASE) {
            int slot = (int) ((last & shape.offsetMask()) >>> GuestMemory.PAGE_BITS);
            code.constant(RCX, first);
            code.memory(W | arithmetic(ADD), RCX, ORIGIN, table + slot * Long.BYTES);
        } else {
            offset(base, last);
            code.move(RCX, RAX);
            code.shift(W, SHR, RCX, GuestMemory.PAGE_BITS);
            code.indexed(W | MOV_LOAD, RCX, ORIGIN, RCX, 3, table);
            code.indexed(width | LEA, RCX, base, RCX, 0, near ? (int) first : 0);
            if (!near) {
                code.constant(RAX, first);
                code.registers(W | arithmetic(ADD), RCX, RAX);
            }
        }
        code.registers(width | 0xf7, 0, RCX);
        out.putInt((int) -Arena.WINDOW | (alignment - 1));
        heldBase = base;
        heldOffset = last;
        heldUntil = base != NO_BASE && near ? out.size() + jumpBytes : -1;
    }

    /** Other code may come here. */
    void forget() {
        heldUntil = -1;
    }

    void load(Width width, int d, int base, long offset) {
        boolean swaps = shape.bigEndian() && width.size() > 1;
        boolean signed = width.signed() && !swaps;
        access(
                switch (width.size()) {
                    case 1 -> signed ? Operations.EXTEND_SIGNED_BYTE : Operations.EXTEND_BYTE;
                    case 2 -> signed ? Operations.EXTEND_SIGNED_SHORT : Operations.EXTEND_SHORT;
                    case 4 -> signed ? Operations.EXTEND_SIGNED_INT : MOV_LOAD;
                    default -> W | MOV_LOAD;
                },
                d,
                base,
                offset);
        if (swaps) {
            swap(d, width.size());
            if (width.signed() && width.size() < Long.BYTES) {
                code.registers(width.size() == 2 ? Operations.EXTEND_SIGNED_SHORT : Operations.EXTEND_SIGNED_INT, d, d);
            }
        }
    }

    void store(int size, int value, int base, long offset) {
        boolean swaps = shape.bigEndian() && size > 1;
        if (swaps) {
            boolean held = heldUntil == out.size();
            code.move(RCX, value);
            swap(RCX, size);
            heldUntil = held ? out.size() : -1;
        }
        access(
                switch (size) {
                    case 1 -> BYTE | 0x88;
                    case 2 -> SHORT_OPERAND | MOV_STORE;
                    case 4 -> MOV_STORE;
                    default -> W | MOV_STORE;
                },
                swaps ? RCX : value,
                base,
                offset);
    }

    private void access(int opcode, int register, int base, long offset) {
        if (base == NO_BASE && fitsInt(offset & shape.offsetMask())) {
            code.memory(opcode, register, ORIGIN, (int) (offset & shape.offsetMask()));
            return;
        }
        if (heldUntil != out.size() || heldBase != base || heldOffset != offset) {
            offset(base, offset);
        }
        code.indexed(opcode, register, ORIGIN, RAX, 0, 0);
    }

    private void offset(int base, long offset) {
        int bits = shape.offsetBits();
        if (base == NO_BASE) {
            code.constant(RAX, offset & shape.offsetMask());
        } else if (bits <= Integer.SIZE) {
            code.memory(LEA, RAX, base, (int) offset);
            if (bits < Integer.SIZE) {
                code.immediate(0, AND, RAX, (int) shape.offsetMask());
            }
        } else {
            code.constant(RAX, offset);
            code.registers(W | arithmetic(ADD), RAX, base);
            code.shift(W, SHL, RAX, Long.SIZE - bits);
            code.shift(W, SHR, RAX, Long.SIZE - bits);
        }
    }

    private void swap(int register, int size) {
        if (size == 2) {
            code.shift(SHORT_OPERAND, ROL, register, Byte.SIZE);
        } else {
            code.within((size == Long.BYTES ? W : 0) | Operations.SWAP_BYTES, register);
        }
    }
}
