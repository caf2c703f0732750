package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.memory.Frames;
import dev.tdb.sdt.internal.op.Width;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Writes the reading and writing of a value in a frame, whose offset is already known to be in bounds. It uses the
 * JDK's unchecked accessors, which HotSpot turns into one instruction however large the method is. Where their package
 * is not exported to us, it calls {@link Frames}.
 */
final class FrameAccess {
    private static final String UNSAFE = "jdk.internal.misc.Unsafe";
    private static final String[] NAMES = {"Byte", "Short", "Int", "Long"};
    private static final String[] TYPES = {"B", "S", "I", "J"};

    /** The JDK's accessor object, and the offset that it gives to the first byte of an array. */
    private record Unchecked(Object accessor, long firstByte) {}

    private static final @Nullable Unchecked UNCHECKED = findUnchecked();

    private final Assembler out;
    private final boolean bigEndian;
    private final boolean swapped;

    FrameAccess(Assembler out, boolean bigEndian) {
        this.out = out;
        this.bigEndian = bigEndian;
        swapped = UNCHECKED != null && bigEndian != ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN);
    }

    private static @Nullable Unchecked findUnchecked() {
        try {
            Class<?> type = Class.forName(UNSAFE);
            Number firstByte = (Number) type.getField("ARRAY_BYTE_BASE_OFFSET").get(null);
            return new Unchecked(type.getMethod("getUnsafe").invoke(null), firstByte.longValue());
        } catch (ReflectiveOperationException notExported) {
            return null;
        }
    }

    /** Begins an access. The caller then pushes an offset in the frame, as a long, and calls {@link #plus}. */
    void begin(int frameLocal) {
        if (UNCHECKED != null) {
            out.pushObject(UNCHECKED.accessor, UNCHECKED.accessor.getClass());
        }
        out.code.visitVarInsn(Opcodes.ALOAD, frameLocal);
    }

    /** Ends the offset. */
    void plus(long displacement) {
        out.addLong(displacement + (UNCHECKED == null ? 0 : UNCHECKED.firstByte));
        if (UNCHECKED == null) {
            out.op(Opcodes.L2I);
        }
    }

    /** Ends a load, leaving the register's value. */
    void get(Width width) {
        int size = width.size();
        if (UNCHECKED == null) {
            pushShape(size);
            out.invokeStatic(Frames.class, "get", "([BIIZ)J");
            extendLoaded(width);
            return;
        }
        int kind = Integer.numberOfTrailingZeros(size);
        out.invokeVirtual(UNCHECKED.accessor.getClass(), "get" + NAMES[kind], "(Ljava/lang/Object;J)" + TYPES[kind]);
        swap(size);
        if (size < Long.BYTES) {
            out.op(Opcodes.I2L);
            if (!width.signed()) {
                out.withLong(Opcodes.LAND, (1L << Byte.SIZE * size) - 1);
            }
        }
    }

    /** Turns the unsigned value on the stack into the register's. */
    void extendLoaded(Width width) {
        if (width.signed() && width.size() < Long.BYTES) {
            out.pushInt(Long.SIZE - Byte.SIZE * width.size());
            out.op(Opcodes.LSHL);
            out.pushInt(Long.SIZE - Byte.SIZE * width.size());
            out.op(Opcodes.LSHR);
        }
    }

    /** Ends a store of a register. */
    void put(int size, Locals locals, int slot) {
        if (UNCHECKED == null) {
            pushShape(size);
            locals.push(slot);
            out.invokeStatic(Frames.class, "put", "([BIIZJ)V");
            return;
        }
        locals.push(slot);
        if (size < Long.BYTES) {
            out.op(Opcodes.L2I);
        }
        if (size < Integer.BYTES) {
            out.op(size == 1 ? Opcodes.I2B : Opcodes.I2S);
        }
        swap(size);
        int kind = Integer.numberOfTrailingZeros(size);
        out.invokeVirtual(
                UNCHECKED.accessor.getClass(), "put" + NAMES[kind], "(Ljava/lang/Object;J" + TYPES[kind] + ")V");
    }

    private void pushShape(int size) {
        out.pushInt(size);
        out.pushInt(bigEndian ? 1 : 0);
    }

    private void swap(int size) {
        if (swapped && size > 1) {
            String type = TYPES[Integer.numberOfTrailingZeros(size)];
            Class<?> owner = size == Short.BYTES ? Short.class : size == Integer.BYTES ? Integer.class : Long.class;
            out.invokeStatic(owner, "reverseBytes", "(" + type + ")" + type);
        }
    }
}
