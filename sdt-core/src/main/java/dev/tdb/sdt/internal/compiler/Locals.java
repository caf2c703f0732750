package dev.tdb.sdt.internal.compiler;

import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOW;
import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOWED;
import static dev.tdb.sdt.internal.isa.RegisterFile.ZERO;

import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.BitSet;
import org.objectweb.asm.Opcodes;

/** The locals that stand for registers, and the code that moves values between them and the register file. */
final class Locals {
    private final Assembler out;
    private final long[] registers;
    private final int[] bySlot = new int[RegisterFile.SLOTS];
    private final int windowIndex;

    Locals(Assembler out, long[] registers, Flow flow) {
        this.out = out;
        this.registers = registers;
        windowIndex = out.local(Opcodes.INTEGER);
        declare(RegisterFile.TARGET);
        for (Block block : flow.blocks) {
            for (Block.Step step : block.steps) {
                declare(step.op);
            }
            if (block.ending instanceof Block.Fork fork) {
                declare(fork.op());
            }
        }
    }

    private void declare(Op op) {
        declare(op.a());
        declare(op.second());
        if (op.code().writes() || op.code() == Opcode.SLIDE) {
            declare(op.d());
        }
    }

    private void declare(int slot) {
        if (slot != ZERO && bySlot[slot] == 0) {
            bySlot[slot] = out.local(Opcodes.LONG);
        }
    }

    /** Loads the registers among {@code wanted} that are not among {@code held}, and adds them to it. */
    void load(BitSet wanted, BitSet held) {
        if (wanted.get(Cached.WINDOW_INDEX) && !held.get(Cached.WINDOW_INDEX)) {
            if (held.get(WINDOW)) {
                push(WINDOW);
            } else {
                pushStored(WINDOW);
            }
            out.op(Opcodes.L2I);
            // The mask changes nothing, but lets HotSpot drop the bounds checks.
            out.pushInt(RegisterFile.WINDOW_LIMIT - 1);
            out.op(Opcodes.IAND);
            out.code.visitVarInsn(Opcodes.ISTORE, windowIndex);
            held.set(Cached.WINDOW_INDEX);
        }
        for (int slot = wanted.nextSetBit(0); slot >= 0 && slot < bySlot.length; slot = wanted.nextSetBit(slot + 1)) {
            if (!held.get(slot)) {
                pushStored(slot);
                out.storeLong(bySlot[slot]);
                held.set(slot);
            }
        }
    }

    void push(int slot) {
        push(slot, 0);
    }

    void push(int slot, long plus) {
        if (slot == ZERO) {
            out.pushLong(plus);
        } else {
            out.loadLong(bySlot[slot]);
            out.addLong(plus);
        }
    }

    /** Pushes a register's value from the register file. */
    void pushStored(int slot) {
        pushElement(slot);
        out.op(Opcodes.LALOAD);
    }

    /** Takes a register's new value from the stack. */
    void pop(int slot) {
        out.storeLong(bySlot[slot]);
    }

    void writeThrough(int slot) {
        if (Cached.isStored(slot)) {
            pushElement(slot);
            push(slot);
            out.op(Opcodes.LASTORE);
        }
    }

    private void pushElement(int slot) {
        out.pushObject(registers, long[].class);
        out.pushInt(slot);
        if (slot >= WINDOWED) {
            out.code.visitVarInsn(Opcodes.ILOAD, windowIndex);
            out.op(Opcodes.IADD);
        }
    }
}
