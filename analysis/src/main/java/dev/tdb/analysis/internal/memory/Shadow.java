package dev.tdb.analysis.internal.memory;

import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;
import dev.tdb.sdt.api.PrivateMemory;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.ShadowRegisters;

/** The shadows and origins of an address space, and what Java does to ranges of them. */
final class Shadow {
    /** The shadow of a byte in a gap. No value is stored with it, for {@code Propagation} spoils one of its bits. */
    static final int GAP = 0xad;

    static final int UNDEFINED = 0xff;
    static final long EACH_BYTE = 0x0101_0101_0101_0101L;
    static final long GAPS = 0xadad_adad_adad_adadL;

    /** Only so much of a larger block is marked, since its shadow would take memory that the block may never. */
    static final long MAX_MARKED = 64L << 20;

    /** An origin has 32 bits for each 8 bytes. */
    static final int ORIGIN_BYTES = Integer.BYTES;

    /** A value that has no other origin has that of its address, less so many low bits. */
    static final int ADDRESS_SHIFT = 4;

    /** A longer run of one origin is made by doubling. */
    private static final int SHORT_RUN = 64;

    private static final long LOW_BITS = 0x7f * EACH_BYTE;

    final PrivateMemory bits;
    final PrivateMemory origins;
    final ShadowRegisters registerBits;
    final ShadowRegisters registerOrigins;

    /** The shadows of the registers that hold arguments. */
    final Register[] argumentBits;

    Shadow(Subject subject) {
        Instrumentation instrumentation = subject.instrumentation();
        bits = subject.shadow("shadow", 0);
        origins = subject.shadow("origins", -1);
        registerBits = instrumentation.shadowRegisters();
        registerOrigins = instrumentation.shadowRegisters();
        argumentBits =
                subject.linkage().arguments().stream().map(registerBits::of).toArray(Register[]::new);
    }

    /** All ones in each byte of a word of shadows that is a gap's. */
    static long gapsIn(long shadows) {
        long differing = shadows ^ GAPS;
        return (~((differing & LOW_BITS) + LOW_BITS | differing | LOW_BITS) >>> (Byte.SIZE - 1)) * UNDEFINED;
    }

    /** The same as ops, for the shadows of so many bytes. */
    static Operand gapsIn(Ops ops, Operand shadows, int size) {
        return ops.mul(gapUnitsIn(ops, shadows, size), Operand.of(UNDEFINED));
    }

    /** Just the lowest bit of each such byte. */
    static Operand gapUnitsIn(Ops ops, Operand shadows, int size) {
        if (size == 1) {
            return ops.compare(Comparison.EQ, shadows, Operand.of(GAP));
        }
        long bytes = EACH_BYTE >>> (Long.SIZE - size * Byte.SIZE);
        Operand low = Operand.of(LOW_BITS & bytes * UNDEFINED);
        Operand differing = ops.xor(shadows, Operand.of(GAP * bytes));
        Operand tops = ops.not(ops.or(ops.add(ops.and(differing, low), low), differing));
        return ops.and(ops.shiftRight(tops, Operand.of(Byte.SIZE - 1)), Operand.of(bytes));
    }

    /** Other than 0 if there is any gap, which takes fewer ops to tell. */
    static Operand anyGapIn(Ops ops, Operand shadows, int size) {
        long bytes = EACH_BYTE >>> (Long.SIZE - size * Byte.SIZE);
        Operand differing = ops.xor(shadows, Operand.of(GAP * bytes));
        return size == 1
                ? ops.compare(Comparison.EQ, shadows, Operand.of(GAP))
                : ops.and(
                        ops.and(ops.sub(differing, Operand.of(bytes)), ops.not(differing)),
                        Operand.of(bytes << (Byte.SIZE - 1)));
    }

    /** Where the origin of an address lies. */
    static Operand originPlace(Ops ops, Operand address) {
        return ops.and(ops.shiftRight(address, Operand.of(1)), Operand.of(-ORIGIN_BYTES));
    }

    int at(long address) {
        return (int) bits.load(address, 1);
    }

    /** How many leading bytes of a range are initialised, and in no gap. */
    long defined(long address, long length) {
        return bits.span(address, length, 0);
    }

    /** How many leading bytes of a range are in no gap. */
    long addressable(long address, long length) {
        for (long done = 0; done < length; done += Long.BYTES) {
            long gaps = gapsIn(bits.load(address + done, Long.BYTES));
            if (gaps != 0) {
                return Math.min(length, done + Long.numberOfTrailingZeros(gaps) / Byte.SIZE);
            }
        }
        return length;
    }

    long originAt(long address) {
        long origin = origins.load(placeOf(address), ORIGIN_BYTES);
        return origin != 0 ? origin : (address & (bits.size() - 1)) >>> ADDRESS_SHIFT;
    }

    void forbid(long address, long length) {
        bits.fill(address, length, GAP);
    }

    /** Makes a range of the heap fit for use. */
    void admit(long address, long length, boolean defined) {
        long marked = defined ? 0 : Math.min(length, MAX_MARKED);
        bits.fill(address, marked, UNDEFINED);
        bits.fill(address + marked, length - marked, 0);
        origins.fill(placeOf(address), (length + Long.BYTES - 1) / Long.BYTES * ORIGIN_BYTES, 0);
    }

    /** Makes a new part of a stack uninitialised. */
    void undefine(long address, long length, long origin) {
        bits.fill(address, length, UNDEFINED);
        long place = placeOf(address);
        long bytes = (length + Long.BYTES - 1) / Long.BYTES * ORIGIN_BYTES;
        long done = 0;
        for (; done < Math.min(bytes, SHORT_RUN); done += ORIGIN_BYTES) {
            origins.store(place + done, ORIGIN_BYTES, origin);
        }
        for (; done < bytes; done *= 2) {
            origins.copy(place, place + done, Math.min(done, bytes - done));
        }
    }

    /** For whole pages. Those beyond its size would clear the shadows of others, and are left. */
    void clear(long start, long length) {
        if (start < bits.size()) {
            bits.fill(start, length, 0);
            origins.fill(placeOf(start), length / 2, 0);
        }
    }

    /** Makes a range initialised, but for its gaps. Returns whether it has none. */
    boolean define(long address, long length) {
        boolean whole = true;
        for (long done = defined(address, length); done < length; ) {
            long count = addressable(address + done, length - done);
            bits.fill(address + done, count, 0);
            whole &= done + count == length;
            done += count + bits.span(address + done + count, length - done - count, GAP);
        }
        return whole;
    }

    /** Gives an initialised word some shadows, of which none then looks like a gap's. */
    void doubt(long address, int size, long shadows, long origin) {
        if (bits.load(address, size) == 0) {
            bits.store(address, size, shadows ^ (gapsIn(shadows) & EACH_BYTE));
            origins.store(placeOf(address), ORIGIN_BYTES, origin);
        }
    }

    /** Gives each byte of a range the shadow of one, up to the first gap. */
    void fill(long address, long length, int value, long origin) {
        long count = addressable(address, length);
        bits.fill(address, count, value == GAP ? UNDEFINED : value);
        for (long at = address & -Long.BYTES; value != 0 && at < address + count; at += Long.BYTES) {
            origins.store(placeOf(at), ORIGIN_BYTES, origin);
        }
    }

    /** Copies shadows and origins up to the first gap of the source. What lies beyond that becomes initialised. */
    void copy(long from, long to, long length) {
        long clean = defined(from, length);
        if (clean == length) {
            define(to, length);
            return;
        }
        long count = addressable(to, clean + addressable(from + clean, length - clean));
        boolean backwards = to > from && to < from + count;
        for (long done = clean; done < count + Long.BYTES - 1; done += Long.BYTES) {
            long offset = backwards ? Math.max(count - 1 - (done - clean), clean) : Math.min(done, count - 1);
            copyOrigin(from + offset, to + offset);
        }
        bits.copy(from, to, count);
        define(to + count, length - count);
    }

    private void copyOrigin(long from, long to) {
        if (bits.load(from & -Long.BYTES, Long.BYTES) != 0) {
            origins.store(placeOf(to), ORIGIN_BYTES, originAt(from));
        }
    }

    private static long placeOf(long address) {
        return address >>> 1 & -ORIGIN_BYTES;
    }
}
