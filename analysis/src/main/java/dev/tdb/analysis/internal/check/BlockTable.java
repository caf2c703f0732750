package dev.tdb.analysis.internal.check;

import dev.tdb.sdt.api.PrivateMemory;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of an address space, in private memory: a word for each four of the guest's, since no two blocks begin
 * closer than that. From the lowest bit a word has a state, a family, which half the block begins in, its shape, its
 * stack and its size. That of a free chunk has the address of the next in place of the last three.
 */
final class BlockTable {
    private static final int LIVE = 1;
    private static final int FREED = 2;
    private static final int LINK = 3;
    private static final int TWO_BITS = 3;
    private static final int FAMILY_AT = 2;
    private static final int HALF_AT = 4;
    private static final int SHAPE_AT = 5;
    private static final int SHAPE_MASK = 7;
    private static final int STACK_AT = 8;
    private static final int SIZE_AT = STACK_AT + Stacks.BITS;

    /** No block is as large. */
    static final long SIZE_LIMIT = 1L << (Long.SIZE - SIZE_AT);

    private static final List<Block.Family> FAMILIES = List.of(Block.Family.values());

    private final PrivateMemory words;
    private final int granuleBits;

    BlockTable(Subject subject) {
        granuleBits = Integer.numberOfTrailingZeros(4 * subject.wordSize());
        words = subject.shadow("blocks", 3 - granuleBits);
    }

    void put(Block block) {
        long word = block.size() << SIZE_AT
                | (long) block.stack() << STACK_AT
                | block.shape() << SHAPE_AT
                | (block.address() >>> (granuleBits - 1) & 1) << HALF_AT
                | block.family().ordinal() << FAMILY_AT
                | (block.isFreed() ? FREED : LIVE);
        words.store(placeOf(block.address()), Long.BYTES, word);
    }

    /** The block that begins at an address. */
    @Nullable
    Block at(long address) {
        Block block = near(address);
        return block != null && block.address() == address ? block : null;
    }

    /** Forgets the blocks that begin in the granules of a range. */
    void clear(long start, long length) {
        words.fill(placeOf(start), placeOf(start + length - 1) + Long.BYTES - placeOf(start), 0);
    }

    void link(long chunk, long next) {
        words.store(placeOf(chunk), Long.BYTES, next << SHAPE_AT | LINK);
    }

    long next(long chunk) {
        return words.load(placeOf(chunk), Long.BYTES) >>> SHAPE_AT;
    }

    /** Gives each block that begins in a range, in order, for as long as the visitor asks for more. */
    void forEach(long start, long end, Predicate<Block> visitor) {
        for (long address = start; address < end; address += 1L << granuleBits) {
            long zeros = words.span(placeOf(address), placeOf(end - 1) + Long.BYTES - placeOf(address), 0);
            address += zeros / Long.BYTES << granuleBits;
            Block block = address < end ? near(address) : null;
            if (block != null && block.address() >= start && !visitor.test(block)) {
                return;
            }
        }
    }

    /** The last block that begins at or before an address, and not below a floor. */
    @Nullable
    Block last(long floor, long address) {
        for (long at = address; at >= floor; at -= 1L << granuleBits) {
            Block block = near(at);
            if (block != null && block.address() <= address) {
                return block;
            }
        }
        return null;
    }

    private @Nullable Block near(long address) {
        long word = words.load(placeOf(address), Long.BYTES);
        int state = (int) word & TWO_BITS;
        if (state != LIVE && state != FREED) {
            return null;
        }
        return new Block(
                (address & -1L << granuleBits) | (word >>> HALF_AT & 1) << (granuleBits - 1),
                word >>> SIZE_AT,
                FAMILIES.get((int) word >>> FAMILY_AT & TWO_BITS),
                (int) word >>> STACK_AT & ((1 << Stacks.BITS) - 1),
                state == FREED,
                (int) word >>> SHAPE_AT & SHAPE_MASK);
    }

    private long placeOf(long address) {
        return (address >>> granuleBits) * Long.BYTES;
    }
}
