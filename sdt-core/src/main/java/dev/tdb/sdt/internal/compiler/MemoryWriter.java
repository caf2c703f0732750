package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.memory.Arena;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.Raw;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import jdk.internal.misc.Unsafe;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes guards, loads and stores. They use the JDK's unchecked accessors, which HotSpot turns into one instruction
 * however large the method is. Every offset is masked to the {@link Arena}'s size.
 */
final class MemoryWriter {
    private static final String[] NAMES = {"Byte", "Short", "Int", "Long"};
    private static final String[] TYPES = {"B", "S", "I", "J"};

    private final Assembler out;
    private final Locals locals;
    private final Hardware hardware;
    private final Arena arena;
    private final int origin;

    MemoryWriter(Assembler out, Locals locals, Hardware hardware) {
        this.out = out;
        this.locals = locals;
        this.hardware = hardware;
        arena = hardware.memory().arena();
        origin = out.local(Opcodes.LONG);
        out.pushObject(arena, Arena.class);
        out.getField(Arena.class, "origin", long.class);
        out.storeLong(origin);
    }

    /** Does what {@link Arena#isOpen} does. */
    void check(Guard guard, Label failed) {
        pushAddress(guard.base, guard.first());
        beginAccess(guard.base, guard.last);
        out.pushInt(GuestMemory.PAGE_BITS);
        out.op(Opcodes.LSHR);
        out.pushInt(Integer.numberOfTrailingZeros(Long.BYTES));
        out.op(Opcodes.LSHL);
        out.op(Opcodes.LADD);
        out.addLong(arena.table(guard.writes));
        get(Long.BYTES);
        out.op(Opcodes.LSUB);
        out.jumpIfAny(-Arena.WINDOW | (guard.alignment - 1), failed);
    }

    /** An access whose guard has passed. It masks its register plus {@code near}, as the guard may have already. */
    void access(Op op, long near) {
        if (op.code() == Opcode.STORE) {
            pushPlace(op, near);
            locals.push(op.b());
            put(op.width().size());
        } else {
            pushValue(op, near);
            locals.pop(op.d());
        }
    }

    /** Pushes what is in memory where an op accesses it. */
    void pushValue(Op op, long near) {
        int size = op.width().size();
        pushPlace(op, near);
        get(size);
        swap(size);
        if (size < Long.BYTES) {
            out.op(Opcodes.I2L);
            if (!op.width().signed()) {
                out.withLong(Opcodes.LAND, (1L << Byte.SIZE * size) - 1);
            }
        }
    }

    /** Makes a store with the value of a local in place of its own. */
    void storeLocal(Op op, int local) {
        pushPlace(op, op.constant());
        out.loadLong(local);
        put(op.width().size());
    }

    void pushAddress(int base, long offset) {
        locals.push(base, offset);
        if (hardware.addressMask() != -1) {
            out.withLong(Opcodes.LAND, hardware.addressMask());
        }
    }

    private void pushPlace(Op op, long near) {
        beginAccess(op.a(), near);
        out.op(Opcodes.LADD);
        out.addLong(op.constant() - near);
    }

    /** Pushes the accessor, no array, the origin, and an address's offset. */
    private void beginAccess(int base, long offset) {
        out.pushObject(Raw.UNSAFE, Unsafe.class);
        out.op(Opcodes.ACONST_NULL);
        out.loadLong(origin);
        locals.push(base, offset);
        out.withLong(Opcodes.LAND, arena.mask() & hardware.addressMask());
    }

    private void get(int size) {
        int kind = Integer.numberOfTrailingZeros(size);
        out.invokeVirtual(Unsafe.class, "get" + NAMES[kind], "(Ljava/lang/Object;J)" + TYPES[kind]);
    }

    private void put(int size) {
        if (size < Long.BYTES) {
            out.op(Opcodes.L2I);
        }
        if (size < Integer.BYTES) {
            out.op(size == 1 ? Opcodes.I2B : Opcodes.I2S);
        }
        swap(size);
        int kind = Integer.numberOfTrailingZeros(size);
        out.invokeVirtual(Unsafe.class, "put" + NAMES[kind], "(Ljava/lang/Object;J" + TYPES[kind] + ")V");
    }

    private void swap(int size) {
        if (size > 1 && hardware.isBigEndian() != Raw.HOST_IS_BIG_ENDIAN) {
            String type = TYPES[Integer.numberOfTrailingZeros(size)];
            Class<?> owner = size == Short.BYTES ? Short.class : size == Integer.BYTES ? Integer.class : Long.class;
            out.invokeStatic(owner, "reverseBytes", "(" + type + ")" + type);
        }
    }
}
