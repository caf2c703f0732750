package dev.tdb.sdt.internal.compiler;

import static dev.tdb.sdt.internal.isa.RegisterFile.ZERO;

import dev.tdb.sdt.internal.compiler.Vetted.Assurance;
import dev.tdb.sdt.internal.memory.Frames;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.PageTables;
import dev.tdb.sdt.internal.memory.SlowPath;
import dev.tdb.sdt.internal.memory.StoreSite;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes loads, stores and guards. An access is safe because its offset is masked to the frame's size and aligned to
 * its own; a guarded one because the guard has checked its whole range.
 */
final class MemoryWriter {
    private static final String FRAME = "[B";

    private final Assembler out;
    private final Locals locals;
    private final Hardware hardware;
    private final PageTables tables;
    private final FrameAccess frames;
    private final int address;
    private final int frame;
    private final int[] guardFrames;
    private final int[] guardOffsets;
    private final int[] guardBases;

    MemoryWriter(Assembler out, Locals locals, Hardware hardware, int guards) {
        this.out = out;
        this.locals = locals;
        this.hardware = hardware;
        tables = hardware.memory().tables();
        frames = new FrameAccess(out, hardware.isBigEndian());
        address = out.local(Opcodes.LONG);
        frame = out.local(FRAME);
        guardFrames = new int[guards];
        guardOffsets = new int[guards];
        guardBases = new int[guards];
        for (int i = 0; i < guards; i++) {
            guardFrames[i] = out.local(FRAME);
            guardOffsets[i] = out.local(Opcodes.LONG);
            guardBases[i] = out.local(Opcodes.LONG);
        }
    }

    /** An access through the tables, which jumps to {@code miss} if they cannot serve it. See {@link Vetted}. */
    void access(Op op, Assurance assurance, Label miss) {
        byte[][] table = op.code() == Opcode.STORE ? tables.write() : tables.read();
        lookUp(table, op.a(), op.constant(), op.width().size(), assurance, frame, miss);
        frames.begin(frame);
        out.loadLong(address);
        out.withLong(Opcodes.LAND, Frames.MASK);
        frames.plus(0);
        finish(op);
    }

    /** What follows a miss: the access by the slow path, which jumps to {@code declined} if it is. */
    void slowAccess(Op op, Label declined) {
        if (op.width().alignment() > 1) {
            jumpIfAny(op.width().alignment() - 1, declined);
        }
        SlowPath slowPath = hardware.memory().slowPath();
        if (op.code() == Opcode.STORE) {
            out.pushObject(slowPath.newStoreSite(), StoreSite.class);
            out.loadLong(address);
            out.pushInt(op.width().size());
            locals.push(op.b());
            out.invokeVirtual(StoreSite.class, "tryStore", "(JIJ)Z");
            out.jump(Opcodes.IFEQ, declined);
            return;
        }
        out.pushObject(slowPath, SlowPath.class);
        out.loadLong(address);
        out.pushInt(op.width().size());
        out.invokeVirtual(SlowPath.class, op.code() == Opcode.PEEK ? "tryPeek" : "tryLoad", "(JI)Z");
        out.jump(Opcodes.IFEQ, declined);
        out.pushObject(slowPath, SlowPath.class);
        out.invokeVirtual(SlowPath.class, "loaded", "()J");
        frames.extendLoaded(op.width());
        locals.pop(op.d());
    }

    void check(Guard guard, Label failed) {
        int guardFrame = guardFrames[guard.index()];
        byte[][] table = guard.writes() ? tables.write() : tables.read();
        lookUp(table, guard.base(), guard.low(), guard.alignment(), Assurance.NONE, guardFrame, failed);
        out.loadLong(address);
        out.withLong(Opcodes.LAND, Frames.MASK);
        out.storeLong(guardOffsets[guard.index()]);
        Label withinPage = new Label();
        out.loadLong(address);
        out.withLong(Opcodes.LAND, GuestMemory.PAGE_SIZE - 1);
        out.withLong(Opcodes.LCMP, GuestMemory.PAGE_SIZE - guard.span());
        out.jump(Opcodes.IFLT, withinPage);
        out.loadLong(guardOffsets[guard.index()]);
        out.withLong(Opcodes.LCMP, Frames.MASK - guard.span());
        out.jump(Opcodes.IFGT, failed);
        pushEntry(table, guard.span());
        out.code.visitVarInsn(Opcodes.ALOAD, guardFrame);
        out.jump(Opcodes.IF_ACMPNE, failed);
        out.mark(withinPage);
        if (guard.lasting()) {
            locals.push(guard.base());
            out.storeLong(guardBases[guard.index()]);
        }
    }

    /** Checks that a guard's register is as it was when the guard passed. */
    void recheck(Guard guard, Label changed) {
        locals.push(guard.base());
        out.loadLong(guardBases[guard.index()]);
        out.op(Opcodes.LCMP);
        out.jump(Opcodes.IFNE, changed);
    }

    void guardedAccess(Op op, Guard guard) {
        frames.begin(guardFrames[guard.index()]);
        out.loadLong(guardOffsets[guard.index()]);
        frames.plus(op.constant() - guard.low());
        finish(op);
    }

    private void finish(Op op) {
        if (op.code() == Opcode.STORE) {
            frames.put(op.width().size(), locals, op.b());
        } else {
            frames.get(op.width());
            locals.pop(op.d());
        }
    }

    /** Sets the address local, and a frame local to the address's frame. */
    private void lookUp(byte[][] table, int base, long offset, int alignment, Assurance known, int to, Label miss) {
        long addressMask = hardware.addressMask();
        locals.push(base, offset);
        if (addressMask != -1) {
            out.withLong(Opcodes.LAND, addressMask);
        }
        out.storeLong(address);
        int lowBits = known == Assurance.NONE ? alignment - 1 : 0;
        long forbidden = (-tables.reach() | lowBits) & addressMask & (base == ZERO ? offset : -1);
        if (known != Assurance.FULL && forbidden != 0) {
            if (lowBits != 0) {
                jumpIfAny(forbidden, miss);
            } else {
                pushPage(0);
                out.withLong(Opcodes.LCMP, table.length);
                out.jump(Opcodes.IFGE, miss);
            }
        }
        pushEntry(table, 0);
        out.op(Opcodes.DUP);
        out.code.visitVarInsn(Opcodes.ASTORE, to);
        out.jump(Opcodes.IFNULL, miss);
    }

    /** Pushes the table's entry for a place near the address. The mask lets HotSpot drop the bounds check. */
    private void pushEntry(byte[][] table, int displacement) {
        out.pushObject(table, byte[][].class);
        pushPage(displacement);
        out.withLong(Opcodes.LAND, table.length - 1);
        out.op(Opcodes.L2I);
        out.op(Opcodes.AALOAD);
    }

    private void pushPage(int displacement) {
        out.loadLong(address);
        out.addLong(displacement);
        out.pushInt(GuestMemory.PAGE_BITS);
        out.op(Opcodes.LUSHR);
    }

    private void jumpIfAny(long bits, Label label) {
        out.loadLong(address);
        out.withLong(Opcodes.LAND, bits);
        out.withLong(Opcodes.LCMP, 0);
        out.jump(Opcodes.IFNE, label);
    }
}
