package dev.tdb.linux.internal.task;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Struct;

/**
 * What {@code sigaltstack} has set.
 *
 * @param base its lowest address
 * @param size its bytes, or 0 if there is none
 * @param autoDisarm whether entering a handler takes it away until that returns
 */
public record AlternateStack(long base, long size, boolean autoDisarm) {
    public static final AlternateStack NONE = new AlternateStack(0, 0, false);

    private static final long SS_ONSTACK = 1;
    private static final long SS_DISABLE = 2;
    private static final long SS_AUTODISARM = 1L << 31;

    /** Checks a {@code stack_t}. */
    public static AlternateStack of(Struct stack, AbiTable table) {
        long flags = stack.get("ss_flags");
        long mode = flags & ~SS_AUTODISARM;
        if (mode == SS_DISABLE) {
            return NONE;
        }
        if (mode != 0 && mode != SS_ONSTACK) {
            throw Errno.EINVAL.exception();
        }
        if (Long.compareUnsigned(stack.get("ss_size"), table.constant("MINSIGSTKSZ")) < 0) {
            throw Errno.ENOMEM.exception();
        }
        return new AlternateStack(stack.get("ss_sp"), stack.get("ss_size"), flags != mode);
    }

    public boolean isInUse(long stackPointer) {
        return !autoDisarm && stackPointer > base && stackPointer - base <= size;
    }

    /** The {@code stack_t} that a thread with this stack pointer is told. */
    public Struct describe(AbiTable table, long stackPointer) {
        long mode = size == 0 ? SS_DISABLE : isInUse(stackPointer) ? SS_ONSTACK : 0;
        return table.layout("stack_t")
                .create()
                .set("ss_sp", base)
                .set("ss_size", size)
                .set("ss_flags", mode | (autoDisarm ? SS_AUTODISARM : 0));
    }
}
