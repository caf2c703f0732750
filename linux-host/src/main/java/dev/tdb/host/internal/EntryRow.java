package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Entries by position, packed in blocks. A loop of small calls makes millions, and as objects they would cost more in
 * garbage collection than the calls themselves.
 */
final class EntryRow {
    private static final int BLOCK = 1024;
    private static final int WORDS = 4;

    /** Data longer than this stays the array that it is. */
    private static final int SMALL = 512;

    private static final List<HostOp> OPS = List.of(HostOp.values());

    private static final class Block {
        /** For each entry: its op and check, its moment, its value, and where its small data lies. */
        final long[] words = new long[WORDS * BLOCK];

        final byte[] @Nullable [] large = new byte[BLOCK][];
        byte[] small;
        int used;

        Block(int expected) {
            small = new byte[expected];
        }
    }

    private final List<Block> blocks = new ArrayList<>();
    private long firstBlock;
    private long start;
    private long end;

    /** A replay looks at the next entry many times. */
    private @Nullable Entry latest;

    private long latestPosition;

    /** A row whose first entry will have this position. */
    EntryRow(long first) {
        this.firstBlock = first / BLOCK;
        this.start = first;
        this.end = first;
    }

    long start() {
        return start;
    }

    long end() {
        return end;
    }

    HostOp op(long position) {
        return OPS.get((int) (block(position).words[WORDS * index(position)] >>> Integer.SIZE));
    }

    int dataLength(long position) {
        return (int) block(position).words[WORDS * index(position) + 3];
    }

    Entry get(long position) {
        if (latest == null || latestPosition != position) {
            Block block = block(position);
            int at = WORDS * index(position);
            int offset = (int) (block.words[at + 3] >>> Integer.SIZE);
            byte[] data = block.large[index(position)];
            if (data == null) {
                int length = dataLength(position);
                data = length == 0 ? Reply.NO_DATA : Arrays.copyOfRange(block.small, offset, offset + length);
            }
            latest = new Entry(
                    op(position), (int) block.words[at], block.words[at + 1], new Reply(block.words[at + 2], data));
            latestPosition = position;
        }
        return latest;
    }

    void add(Entry entry) {
        if (end / BLOCK - firstBlock == blocks.size()) {
            blocks.add(new Block(blocks.isEmpty() ? 0 : blocks.getLast().used));
        }
        set(end++, entry);
    }

    void set(long position, Entry entry) {
        Block block = block(position);
        byte[] data = entry.reply().data();
        int at = WORDS * index(position);
        block.words[at] = (long) entry.op().ordinal() << Integer.SIZE | Integer.toUnsignedLong(entry.check());
        block.words[at + 1] = entry.moment();
        block.words[at + 2] = entry.reply().value();
        block.words[at + 3] = (long) block.used << Integer.SIZE | data.length;
        block.large[index(position)] = data.length > SMALL ? data : null;
        if (data.length > 0 && data.length <= SMALL) {
            if (data.length > block.small.length - block.used) {
                block.small = Arrays.copyOf(block.small, block.used + block.used / 2 + SMALL);
            }
            System.arraycopy(data, 0, block.small, block.used, data.length);
            block.used += data.length;
        }
        latest = null;
    }

    void dropBefore(long position) {
        for (; start < position; start++) {
            block(start).large[index(start)] = null;
        }
        blocks.subList(0, (int) (start / BLOCK - firstBlock)).clear();
        firstBlock = start / BLOCK;
    }

    void cutAt(long position) {
        for (; end > position; end--) {
            block(end - 1).large[index(end - 1)] = null;
        }
        blocks.subList((int) Math.min(end / BLOCK - firstBlock + 1, blocks.size()), blocks.size())
                .clear();
        latest = null;
    }

    private Block block(long position) {
        Objects.checkIndex(position - start, end - start);
        return blocks.get((int) (position / BLOCK - firstBlock));
    }

    private static int index(long position) {
        return (int) (position % BLOCK);
    }
}
