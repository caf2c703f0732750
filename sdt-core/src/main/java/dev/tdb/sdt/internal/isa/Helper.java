package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Java code that an op calls. A body may throw {@link GuestFault}, and is then run again. Compiled code has to come
 * back to Java for it, which costs as much as a hundred ops, so one that is used often needs a shortcut.
 *
 * @param name for listings
 * @param body the code
 * @param registers the registers it reads or writes
 * @param unrestricted whether it may use any register, the window and memory
 * @param shortcut its usual case as ops
 */
public record Helper(
        String name,
        Body body,
        List<Register> registers,
        boolean unrestricted,
        @Nullable Shortcut shortcut) {
    /** What a helper works on. The pc is not current there: pass it as an argument. */
    public interface Context {
        /** Reads a fixed register. */
        long get(int index);

        void set(int index, long value);

        CpuState state();

        GuestMemory memory();
    }

    /** The code of a helper. */
    @FunctionalInterface
    public interface Body {
        long apply(Context context, long a, long b, long c);
    }

    /** A helper that uses its arguments and the given fixed registers, and nothing else. */
    public static Helper of(String name, Body body, Register... registers) {
        return new Helper(name, body, List.of(registers), false, null);
    }

    public Helper withShortcut(Shortcut value) {
        return new Helper(name, body, registers, unrestricted, value);
    }

    public boolean uses(int slot) {
        for (Register register : registers) {
            if (RegisterFile.slot(register) == slot) {
                return true;
            }
        }
        return unrestricted && RegisterFile.isGuest(slot);
    }

    public static Helper unrestricted(String name, Body body) {
        return new Helper(name, body, List.of(), true, null);
    }
}
