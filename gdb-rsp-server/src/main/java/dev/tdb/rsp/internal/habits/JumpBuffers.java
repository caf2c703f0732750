package dev.tdb.rsp.internal.habits;

import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.isa.CallStack.Landing;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.ByteBuffer;

/**
 * To follow a step through {@code longjmp}, gdb reads the target from the {@code jmp_buf} at a stop of its own. On
 * Alpha it reads the wrong word, and glibc has mixed the right one with its pointer guard.
 */
final class JumpBuffers {
    /** The guard is the second word of the bytes that this entry of the auxiliary vector points at. */
    private static final long AT_RANDOM = 25;

    /** How far beyond the word that gdb reads the right one may lie. */
    private static final int REACH = 64;

    private JumpBuffers() {}

    /** If gdb has just read a word at {@code address} for that, replaces it with the target. */
    static void correct(GuestThread thread, long address, byte[] bytes) {
        Machine machine = thread.process().machine();
        CallFollower follower = machine.follower();
        if (follower == null || bytes.length != Long.BYTES || machine.isa().addressBits() != Long.SIZE) {
            return;
        }
        long guard = guard(thread);
        byte[] near = new byte[REACH];
        thread.readMemory(address, near);
        ByteBuffer words = wrap(thread, near);
        while (words.hasRemaining()) {
            long target = words.getLong() ^ guard;
            if (machine.memory().areaAt(target) != null
                    && follower.landing(target) == Landing.RETURN_SITE
                    && thread.process().symbolAt(thread.cpu().pc()).contains("longjmp")) {
                wrap(thread, bytes).putLong(target);
                return;
            }
        }
    }

    private static long guard(GuestThread thread) {
        ByteBuffer vector = wrap(thread, thread.process().auxiliaryVector());
        byte[] guard = new byte[Long.BYTES];
        while (vector.remaining() >= 2 * Long.BYTES) {
            long key = vector.getLong();
            long value = vector.getLong();
            if (key == AT_RANDOM) {
                thread.readMemory(value + Long.BYTES, guard);
            }
        }
        return wrap(thread, guard).getLong();
    }

    private static ByteBuffer wrap(GuestThread thread, byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(thread.process().machine().isa().byteOrder());
    }
}
