package dev.tdb.analysis.internal.check;

import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.sdt.api.PrivateMemory;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of an address space. It serves the allocation functions itself, so that blocks lie apart and freed ones
 * rest a while. Where a recording has fixed their addresses, or it has no room, it watches the C library's.
 */
public final class Heap {
    /** A program whose stack lies below this keeps its pointers in 32 bits, on purpose. */
    private static final long LOW_STACK = 1L << 31;

    /** How far from a block an address may lie to be described by it. */
    private static final long NEAR = 1 << 12;

    private static final int COPY_BYTES = 1 << 14;

    // The words of its totals.
    private static final int ALLOCATIONS = 0;
    private static final int FREES = Long.BYTES;
    private static final int BYTES = 2 * Long.BYTES;

    /** What a process has asked of the heap so far. */
    public record Usage(long allocations, long frees, long bytes) {}

    private final Subject subject;
    private final boolean owned;
    private final BlockTable table;
    private final Chunks chunks;
    private final Quarantine quarantine;
    private final PrivateMemory totals;
    private final byte[] buffer = new byte[COPY_BYTES];

    Heap(Subject subject, boolean owned, boolean reusesSoon) {
        this.subject = subject;
        this.owned = owned;
        table = new BlockTable(subject);
        chunks = new Chunks(subject, table);
        quarantine = new Quarantine(subject.instrumentation(), reusesSoon);
        totals = subject.instrumentation().privateMemory("heap totals", 16);
    }

    /** Whether blocks are its own, and not the C library's. */
    public boolean isOwned() {
        return owned;
    }

    /** The block that begins at an address, live or freed. */
    public @Nullable Block at(long address) {
        Block block = table.at(address);
        return block == null || subject.memory().areaAt(address) == null ? null : block;
    }

    /** The block that holds an address, or else the nearest if one is near. */
    public @Nullable Block around(long address) {
        Area area = subject.memory().areaAt(address);
        if (area == null) {
            return null;
        }
        Block before = table.last(area.start(), address);
        Block[] after = {null};
        table.forEach(address + 1, Math.min(area.end(), address + NEAR), block -> {
            after[0] = block;
            return false;
        });
        long beyond = before == null ? Long.MAX_VALUE : address - before.end();
        return after[0] != null && after[0].address() - address <= beyond ? after[0] : beyond < NEAR ? before : null;
    }

    /** Says which block an address is in or by, and where that was made and freed; or nothing, if there is none. */
    public List<Finding.Detail> describe(long address) {
        Block block = around(address);
        if (block == null) {
            return List.of();
        }
        String where = address < block.address()
                ? TextLog.grouped(block.address() - address) + " bytes before"
                : address < block.end()
                        ? TextLog.grouped(address - block.address()) + " bytes inside"
                        : TextLog.grouped(address - block.end()) + " bytes after";
        String text = "Address " + TextLog.hex(address) + " is " + where + " a block of size "
                + TextLog.grouped(block.size());
        return block.isFreed()
                ? List.of(
                        new Finding.Detail(text + " free'd", quarantine.stackOf(block.address())),
                        new Finding.Detail("Block was alloc'd at", block.stack()))
                : List.of(new Finding.Detail(text + " alloc'd", block.stack()));
    }

    /** Gives each block that has not been freed, in the order of their addresses. */
    public void forEachLive(Consumer<Block> visitor) {
        for (Area area : subject.memory().areas()) {
            if (area.rights() != 0
                    && area.backing().equals(Backing.ZEROS)
                    && area.end() <= 1L << subject.shadowBits()) {
                table.forEach(area.start(), area.end(), block -> {
                    if (!block.isFreed()) {
                        visitor.accept(block);
                    }
                    return true;
                });
            }
        }
    }

    public Usage usage() {
        return new Usage(
                totals.load(ALLOCATIONS, Long.BYTES), totals.load(FREES, Long.BYTES), totals.load(BYTES, Long.BYTES));
    }

    void began(GuestThread thread) {
        if (subject.wordSize() < Long.BYTES || thread.stackPointer() < LOW_STACK) {
            chunks.stayBelow(thread.stackPointer() & -GuestMemory.PAGE_SIZE);
        }
    }

    @Nullable
    Interceptor interceptorOf(String symbol) {
        if (symbol.equals("malloc_usable_size")) {
            return new UsableSize(this);
        }
        HeapFunction function = HeapFunction.named(symbol);
        return function == null || (function.family() != Block.Family.MALLOC && hasOwnOperators())
                ? null
                : new HeapCalls(subject, function);
    }

    /** The C++ library's operators must then go by malloc and free, as the program's own may. */
    private boolean hasOwnOperators() {
        GuestProcess process = subject.running().process();
        for (String name : List.of("_Znwm", "_Znwj", "_Znam", "_Znaj", "_ZdlPv", "_ZdaPv", "_ZdlPvm", "_ZdlPvj")) {
            for (Symbol symbol : subject.symbols().lookup(process, name)) {
                if (subject.code().ownerOf(process, symbol.address()) == Owner.PROGRAM) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Null if there is no room. The alignment is a power of two. */
    @Nullable
    Block allocate(GuestProcess process, long size, long alignment, Block.Family family, int stack, boolean zeroed) {
        if (Long.compareUnsigned(size, BlockTable.SIZE_LIMIT) >= 0
                || Long.compareUnsigned(alignment, BlockTable.SIZE_LIMIT) >= 0) {
            return null;
        }
        while (quarantine.isOverfull()) {
            evictOldest();
        }
        int shape = chunks.shapeFor(alignment);
        long address = chunks.take(process, size, shape, Math.max(alignment, Chunks.ALIGNMENT));
        if (address == 0) {
            return null;
        }
        if (zeroed && !Chunks.isMapping(size, shape)) {
            Arrays.fill(buffer, 0, (int) Math.min(size, COPY_BYTES), (byte) 0);
            for (long done = 0; done < size; done += COPY_BYTES) {
                subject.memory().poke(address + done, buffer, 0, (int) Math.min(size - done, COPY_BYTES));
            }
        }
        return add(new Block(address, size, family, stack, false, shape), zeroed);
    }

    /** Notes a block that the C library has made. */
    void adopt(long address, long size, Block.Family family, int stack, boolean zeroed) {
        enclose(address, size);
        add(new Block(address, size, family, stack, false, Chunks.FOREIGN), zeroed);
    }

    /** The word before a block of the C library's is a gap, and so is what it has been rounded up by. */
    private void enclose(long address, long size) {
        int word = subject.wordSize();
        long usable = Math.max(((size + 3L * word - 1) & -2L * word) - word, 3L * word);
        long mapped = subject.memory().accessible(address + size, usable + word - size, GuestMemory.READ);
        table.clear(address, usable - 2L * word);
        subject.checker().reserved(address - word, word);
        subject.checker().reserved(address + size, mapped);
    }

    private Block add(Block block, boolean zeroed) {
        table.put(block);
        count(ALLOCATIONS, 1);
        count(BYTES, block.size());
        subject.checker().allocated(block, zeroed);
        return block;
    }

    void copy(long from, long to, long length) {
        for (long done = 0; done < length; done += COPY_BYTES) {
            int count = subject.memory().peek(from + done, buffer, 0, (int) Math.min(length - done, COPY_BYTES));
            subject.memory().poke(to + done, buffer, 0, count);
        }
    }

    void release(Block block, int stack) {
        table.put(block.freed());
        count(FREES, 1);
        quarantine.add(block.address(), stack, isForeign(block) ? 0 : Chunks.lengthOf(block.size(), block.shape()));
        subject.checker().released(block);
    }

    /** Notes that the C library has moved a block, or changed its size where it is. */
    void readopt(Block old, long address, long size, int stack) {
        long kept = Math.min(old.size(), size);
        if (address != old.address()) {
            adopt(address, size, Block.Family.MALLOC, stack, false);
            if (subject.memory().areaAt(old.address()) == null) {
                // The kernel has moved its pages, whose shadows have been overwritten since.
                subject.checker().allocated(part(old, address, kept), true);
                table.clear(old.address(), 1);
                count(FREES, 1);
            } else {
                subject.checker().moved(old.address(), address, kept);
                release(old, stack);
            }
            return;
        }
        subject.checker().released(part(old, address + kept, old.size() - kept));
        enclose(address, size);
        subject.checker().allocated(part(old, address + kept, size - kept), false);
        table.put(new Block(address, size, Block.Family.MALLOC, stack, false, Chunks.FOREIGN));
        count(FREES, 1);
        count(ALLOCATIONS, 1);
        count(BYTES, size);
    }

    private static Block part(Block whole, long address, long size) {
        return new Block(address, size, whole.family(), whole.stack(), false, whole.shape());
    }

    static boolean isForeign(Block block) {
        return block.shape() == Chunks.FOREIGN;
    }

    private void evictOldest() {
        Block block = table.at(quarantine.oldest());
        boolean own = block != null && block.isFreed() && !isForeign(block);
        quarantine.dropOldest(block != null && own ? Chunks.lengthOf(block.size(), block.shape()) : 0);
        if (block != null && own) {
            chunks.giveBack(block);
        }
    }

    private void count(int total, long amount) {
        totals.store(total, Long.BYTES, totals.load(total, Long.BYTES) + amount);
    }

    /** A block has just the bytes that were asked for. In a recording it is too late to say so, and it has the rest. */
    private record UsableSize(Heap heap) implements Interceptor {
        @Override
        public void enter(Call call) {
            Block block = heap.at(call.argument(0));
            boolean live = block != null && !block.isFreed();
            if (heap.owned && (block == null || !isForeign(block) || call.mustFinish())) {
                call.finish(block != null && live ? block.size() : 0);
            } else if (block != null && live) {
                call.runQuietly();
                call.onReturn((subject, _, usable) -> subject.heap().widen(block, usable));
            }
        }

        @Override
        public boolean replaces() {
            return heap.owned;
        }
    }

    private void widen(Block block, long size) {
        if (size > block.size()) {
            table.put(part(block, block.address(), size));
            subject.checker().allocated(part(block, block.end(), size - block.size()), false);
        }
    }
}
