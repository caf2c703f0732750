package dev.tdb.sdt.internal.libc;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;

/** Calls machine code. One handle serves every function, since making each costs milliseconds at start-up. */
@SuppressWarnings("restricted")
public final class Libc {
    private static final ValueLayout WORD = ValueLayout.JAVA_LONG;
    private static final MethodHandle ANY =
            Linker.nativeLinker().downcallHandle(FunctionDescriptor.of(WORD, WORD, WORD, WORD, WORD, WORD, WORD, WORD));

    private Libc() {}

    public static MemorySegment function(String name) {
        return Linker.nativeLinker().defaultLookup().findOrThrow(name);
    }

    /** A function that takes fewer words ignores the rest. */
    public static long call(MemorySegment function, long a, long b, long c, long d, long e, long f, long g) {
        try {
            return (long) ANY.invokeExact(function, a, b, c, d, e, f, g);
        } catch (RuntimeException | Error failure) {
            throw failure;
        } catch (Throwable checked) {
            throw new AssertionError(checked);
        }
    }
}
