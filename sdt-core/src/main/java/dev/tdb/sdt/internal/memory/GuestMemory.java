package dev.tdb.sdt.internal.memory;

import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One address space. Ranges given to the mapping methods are whole pages below {@link #ADDRESS_LIMIT}. Translated code
 * is flushed by itself when its bytes or rights change.
 */
public interface GuestMemory {
    int PAGE_BITS = 13;
    int PAGE_SIZE = 1 << PAGE_BITS;
    long ADDRESS_LIMIT = 1L << 47;

    int READ = 1;
    int WRITE = 2;
    int EXECUTE = 4;

    ByteOrder byteOrder();

    /** Maps an area over whatever was there. */
    void map(Area area);

    void unmap(long start, long length);

    /** Changes the rights of the mapped parts of a range. */
    void protect(long start, long length, int rights);

    /** Changes the tag of the mapped parts of a range. */
    void retag(long start, long length, Object tag);

    /** Moves a range with its contents, over whatever was at the destination. */
    void move(long from, long length, long to);

    /** Forgets what was written to the private pages of a range, so that they read as freshly mapped. */
    void discard(long start, long length);

    /** Runs an action that changes what lies behind a range, so that watches see it as they see a new mapping. */
    void changeBacking(long start, long length, Runnable action);

    /** The areas in address order. */
    List<Area> areas();

    int areaCount();

    /** An object that is replaced whenever an area that cannot be written comes, goes or changes. */
    Object readOnlyVersion();

    @Nullable
    Area areaAt(long address);

    boolean isFree(long start, long length);

    /** The highest free range within [low, high) at a multiple of {@code alignment}, or -1. */
    long findFree(long length, long low, long high, long alignment);

    long residentBytes();

    /** The addresses of the pages that may have been written, in order. */
    long[] touchedPages();

    long residentBytes(long start, long end);

    /** Lets go of the shared pages that lie in this memory, which would keep all of it alive. It may still be used. */
    void retire();

    /** Reads 1, 2, 4 or 8 bytes without sign, at any alignment, as the guest or its kernel: it may throw a fault. */
    long load(long address, int size);

    void store(long address, int size, long value);

    /** Copies bytes as the guest or its kernel. It throws a fault at the first page that is not readable. */
    void read(long address, byte[] into, int offset, int length);

    void write(long address, byte[] from, int offset, int length);

    /** How many leading bytes of a range have all the given rights. */
    long accessible(long address, long length, int rights);

    /** Copies bytes as a debugger or loader: rights and watchpoints do not apply. Returns how many were mapped. */
    int peek(long address, byte[] into, int offset, int length);

    /** Reads 1, 2, 4 or 8 bytes without sign as {@link #peek} does; 0 if they are not all mapped. */
    long peekValue(long address, int size);

    int poke(long address, byte[] from, int offset, int length);

    /** Whether all of a range can be poked. As in Linux, a write that would reach a file cannot be forced. */
    boolean mayPoke(long address, int length);

    /**
     * Sets the ranges to watch, each with the condition on which an access is a hit. A condition may be asked twice, so
     * it must have no effect. Watches are no part of a snapshot or a fork.
     */
    void watch(Map<Watch, BooleanSupplier> conditions);

    /** The watchpoint hits since the last call, whether an instruction or the kernel made them. */
    List<Watch.Hit> takeHits();

    boolean hasHits();

    /** Sets who hears of changes. It is no part of a snapshot or a fork. */
    void setObserver(@Nullable MemoryObserver observer);

    @Nullable
    MemoryObserver observer();

    PrivateState privates();

    /** The areas, contents and {@link PrivateState} as they are now. Pages are copied only when they change. */
    MemorySnapshot snapshot();

    /** Goes back or forward to a snapshot of this memory. Translations of unchanged code stay. */
    void restore(MemorySnapshot snapshot);
}
