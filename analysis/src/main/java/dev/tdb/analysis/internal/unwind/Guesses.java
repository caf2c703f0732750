package dev.tdb.analysis.internal.unwind;

import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a guess at a stack can stand for a walk: when each of its addresses has had the same part in a guess that
 * a walk agreed with, and the code has stayed as it was.
 */
final class Guesses {
    private static final int SLOTS = 1 << 12;

    // The parts that an address can have.
    private static final int BETWEEN = 0;
    private static final int INNERMOST = 1;
    private static final int OUTERMOST = 2;
    private static final int CUT_OFF = 3;

    private final long[] confirmed = new long[SLOTS];
    private final @Nullable Object[] versions = new Object[SLOTS];

    /** The guess is the first {@code length} addresses, and has been cut off if it fills the array. */
    @SuppressWarnings("ReferenceEquality") // A version is its identity.
    boolean holds(GuestMemory memory, long[] guess, int length) {
        Object version = memory.readOnlyVersion();
        for (int i = 0; i < length; i++) {
            long key = keyOf(guess, i, length);
            if (confirmed[slotOf(key)] != key || versions[slotOf(key)] != version) {
                return false;
            }
        }
        return true;
    }

    void compare(GuestMemory memory, long[] guess, int length, long[] walked) {
        if (!Arrays.equals(guess, 0, length, walked, 0, walked.length)) {
            return;
        }
        for (int i = 0; i < length; i++) {
            Area area = memory.areaAt(guess[i]);
            if (area != null && (area.rights() & GuestMemory.WRITE) == 0) {
                long key = keyOf(guess, i, length);
                confirmed[slotOf(key)] = key;
                versions[slotOf(key)] = memory.readOnlyVersion();
            }
        }
    }

    private static long keyOf(long[] guess, int index, int length) {
        int part = index == 0 ? INNERMOST : index < length - 1 ? BETWEEN : length < guess.length ? OUTERMOST : CUT_OFF;
        return guess[index] << 2 | part;
    }

    private static int slotOf(long key) {
        return (int) (key * 0x9e37_79b9_7f4a_7c15L >>> Integer.SIZE) & (SLOTS - 1);
    }
}
