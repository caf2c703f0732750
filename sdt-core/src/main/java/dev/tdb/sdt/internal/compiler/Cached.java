package dev.tdb.sdt.internal.compiler;

import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOW;
import static dev.tdb.sdt.internal.isa.RegisterFile.WINDOWED;

import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.BitSet;

/** The rules for what locals hold. A set of <em>items</em> has register slots and the window's index. */
final class Cached {
    /** The window as an index into the register file. */
    static final int WINDOW_INDEX = RegisterFile.SLOTS;

    private Cached() {}

    /** Whether a slot lives in the register file, and not in a local alone. */
    static boolean isStored(int slot) {
        return slot != RegisterFile.ZERO && slot != RegisterFile.ARGUMENT && !RegisterFile.isTemporary(slot);
    }

    /** The items that must be in locals to read a slot. */
    static BitSet itemsFor(int slot) {
        BitSet items = new BitSet();
        add(slot, items);
        return items;
    }

    /** Adds the items that must be in locals before a step. */
    static void addReads(Block.Step step, BitSet items) {
        if (step.check != null) {
            add(step.check.base, items);
        }
        addReads(step.op, items);
    }

    static void addReads(Block.Ending ending, BitSet items) {
        if (ending instanceof Block.Fork fork) {
            addReads(fork.op(), items);
        } else if (ending instanceof Block.Switch
                || (ending instanceof Block.Return back && back.target().isComputed())
                || (ending instanceof Block.Call call && call.callee() == null)
                || (ending instanceof Block.TailCall tail && tail.callee() == null)) {
            items.set(RegisterFile.TARGET);
        }
    }

    private static void addReads(Op op, BitSet items) {
        add(op.a(), items);
        add(op.second(), items);
        if (op.code() == Opcode.MOVE_IF) {
            add(op.d(), items);
        }
        if (op.code().writes() && op.d() >= WINDOWED) {
            items.set(WINDOW_INDEX);
        }
    }

    private static void add(int slot, BitSet items) {
        if (isStored(slot)) {
            items.set(slot);
        }
        if (slot >= WINDOWED) {
            items.set(WINDOW_INDEX);
        }
    }

    /** Removes the items whose old values an op ends. */
    static void removeStale(Op op, BitSet items) {
        if (op.code() == Opcode.SLIDE) {
            items.clear(WINDOWED, WINDOW_INDEX + 1);
            items.clear(WINDOW);
        } else if (op.code().writes()) {
            items.clear(op.d());
        }
        if (op.code().isCall()) {
            items.clear(RegisterFile.PRIVATE, RegisterFile.TEMPORARY);
            for (Register register : op.helper().registers()) {
                items.clear(RegisterFile.slot(register));
            }
        }
    }

    /** Turns what locals hold once an op has its operands into what they hold after it. */
    static void apply(Op op, BitSet items) {
        removeStale(op, items);
        if ((op.code().writes() || op.code() == Opcode.SLIDE) && isStored(op.d())) {
            items.set(op.d());
        }
    }
}
