package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.memory.Arena;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.Raw;
import dev.tdb.sdt.internal.memory.SlowPath;
import dev.tdb.sdt.internal.memory.StoreSite;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import dev.tdb.sdt.internal.op.Width;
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
        out.withLong(Opcodes.LAND, -Arena.WINDOW | (guard.alignment - 1));
        out.withLong(Opcodes.LCMP, 0);
        out.jump(Opcodes.IFNE, failed);
    }

    /** An access whose guard has passed. It masks its register plus {@code near}, as the guard may have already. */
    void access(Op op, long near) {
        int size = op.width().size();
        beginAccess(op.a(), near);
        out.op(Opcodes.LADD);
        out.addLong(op.constant() - near);
        if (op.code() == Opcode.STORE) {
            locals.push(op.b());
            put(size);
            return;
        }
        get(size);
        swap(size);
        if (size < Long.BYTES) {
            out.op(Opcodes.I2L);
            if (!op.width().signed()) {
                out.withLong(Opcodes.LAND, (1L << Byte.SIZE * size) - 1);
            }
        }
        locals.pop(op.d());
    }

    /** An access by the slow path, which jumps to {@code declined} if it is. */
    void slowAccess(Op op, Label declined) {
        Width width = op.width();
        if (width.alignment() > 1) {
            locals.push(op.a(), op.constant());
            out.withLong(Opcodes.LAND, width.alignment() - 1);
            out.withLong(Opcodes.LCMP, 0);
            out.jump(Opcodes.IFNE, declined);
        }
        SlowPath slowPath = hardware.memory().slowPath();
        if (op.code() == Opcode.STORE) {
            out.pushObject(slowPath.newStoreSite(), StoreSite.class);
            pushAddress(op.a(), op.constant());
            out.pushInt(width.size());
            locals.push(op.b());
            out.invokeVirtual(StoreSite.class, "tryStore", "(JIJ)Z");
            out.jump(Opcodes.IFEQ, declined);
            return;
        }
        out.pushObject(slowPath, SlowPath.class);
        pushAddress(op.a(), op.constant());
        out.pushInt(width.size());
        out.invokeVirtual(SlowPath.class, op.code() == Opcode.PEEK ? "tryPeek" : "tryLoad", "(JI)Z");
        out.jump(Opcodes.IFEQ, declined);
        out.pushObject(slowPath, SlowPath.class);
        out.invokeVirtual(SlowPath.class, "loaded", "()J");
        if (width.signed() && width.size() < Long.BYTES) {
            out.pushInt(Long.SIZE - Byte.SIZE * width.size());
            out.op(Opcodes.LSHL);
            out.pushInt(Long.SIZE - Byte.SIZE * width.size());
            out.op(Opcodes.LSHR);
        }
        locals.pop(op.d());
    }

    private void pushAddress(int base, long offset) {
        locals.push(base, offset);
        if (hardware.addressMask() != -1) {
            out.withLong(Opcodes.LAND, hardware.addressMask());
        }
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
