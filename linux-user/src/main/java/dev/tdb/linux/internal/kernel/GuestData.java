package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.Arrays;

/** The part of a call that reads and writes C values in guest memory. */
abstract class GuestData implements Call {
    private static final int STRING_CHUNK = 128;

    @Override
    public byte[] readString(long address, int limit) {
        byte[] text = new byte[STRING_CHUNK];
        int length = 0;
        while (length < limit) {
            text = length < text.length ? text : Arrays.copyOf(text, 2 * length);
            // Peeked, so that a watchpoint on the bytes after the string does not fire.
            int readable = (int) memory().accessible(address + length, text.length - length, GuestMemory.READ);
            int end = length + memory().peek(address + length, text, length, readable);
            if (end == length) {
                throw Errno.EFAULT.exception();
            }
            while (length < end && text[length] != 0) {
                length++;
            }
            if (length < end && length < limit) {
                return Arrays.copyOf(text, length);
            }
        }
        throw Errno.ENAMETOOLONG.exception();
    }

    @Override
    public byte[] readBytes(long address, int length) {
        byte[] bytes = new byte[length];
        memory().read(address, bytes, 0, length);
        return bytes;
    }

    @Override
    public void writeBytes(long address, byte[] bytes) {
        memory().write(address, bytes, 0, bytes.length);
    }

    @Override
    public long readWord(long address) {
        return memory().load(address, table().wordSize());
    }

    @Override
    public void writeWord(long address, long value) {
        memory().store(address, table().wordSize(), value);
    }

    @Override
    public int readInt(long address) {
        return (int) memory().load(address, Integer.BYTES);
    }

    @Override
    public void writeInt(long address, int value) {
        memory().store(address, Integer.BYTES, value);
    }

    /** The bytes of this call's {@code timespec}. */
    public int timespecSize() {
        return 2 * (name().endsWith("time64") ? Long.BYTES : table().wordSize());
    }

    @Override
    public long readTimespec(long address) {
        int size = timespecSize() / 2;
        long seconds = memory().load(address, size);
        long nanos = memory().load(address + size, size);
        // A 32-bit program may leave the upper half of a 64-bit tv_nsec undefined.
        return nanos(
                size == Long.BYTES ? seconds : (int) seconds, table().wordSize() == Long.BYTES ? nanos : (int) nanos);
    }

    @Override
    public void writeTimespec(long address, long nanos) {
        int size = timespecSize() / 2;
        memory().store(address, size, nanos / Clocks.SECOND);
        memory().store(address + size, size, nanos % Clocks.SECOND);
    }

    @Override
    public long readTimeval(long address) {
        Struct time = table().layout("timeval").read(memory(), address);
        long micros = time.getSigned("tv_usec");
        return nanos(time.getSigned("tv_sec"), micros == (int) micros ? micros * Clocks.MICROSECOND : -1);
    }

    @Override
    public void writeTimeval(long address, long nanos) {
        table().layout("timeval")
                .create()
                .set("tv_sec", nanos / Clocks.SECOND)
                .set("tv_usec", nanos % Clocks.SECOND / Clocks.MICROSECOND)
                .write(memory(), address);
    }

    @Override
    public long readSignalSet(long address) {
        long low = readWord(address);
        return table().wordSize() == Long.BYTES ? low : low | readWord(address + Integer.BYTES) << Integer.SIZE;
    }

    public void writeSignalSet(long address, long mask) {
        writeWord(address, mask);
        if (table().wordSize() != Long.BYTES) {
            writeWord(address + Integer.BYTES, mask >>> Integer.SIZE);
        }
    }

    private static long nanos(long seconds, long nanos) {
        if (seconds < 0 || nanos < 0 || nanos >= Clocks.SECOND) {
            throw Errno.EINVAL.exception();
        }
        return seconds >= Long.MAX_VALUE / Clocks.SECOND ? Long.MAX_VALUE : seconds * Clocks.SECOND + nanos;
    }
}
