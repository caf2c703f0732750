package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Entry;
import dev.tdb.host.internal.Fingerprint;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.PageVersion;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the items of today's format. Each may refer to those made before it. */
final class ItemWriter {
    private static final byte[] NO_DATA = {};
    /** Content beyond this is not remembered, and so is written again if it comes again. */
    private static final long MAX_REMEMBERED = 128 << 20;

    /** For each operation, 1 more than its number in this recording, or 0 if it has none yet. */
    private final int[] named = new int[HostOp.values().length];

    private final Map<Fingerprint, Integer> contents = new HashMap<>();
    private int names;
    private int contentCount;
    private long remembered;
    private long moment;

    void setup(Packer out, Setup setup) {
        Packer fields = new Packer();
        setup.pack(fields);
        begin(out, Format.SETUP, 0).bytes(fields.toBytes());
    }

    void entry(Packer out, Entry entry) {
        int op = numberOf(out, entry.op());
        byte[] data = entry.reply().data();
        Integer earlier = entry.op() == HostOp.CONTENT ? remember(data) : null;
        begin(out, earlier == null ? Format.ENTRY : Format.REPEAT, earlier == null ? 4 : 5);
        out.number(op).number(entry.check()).number(entry.moment() - moment);
        out.number(entry.reply().value());
        moment = entry.moment();
        if (earlier == null) {
            out.bytes(data);
        } else {
            out.number(earlier).bytes(NO_DATA);
        }
    }

    void page(Packer out, PageVersion version) {
        begin(out, Format.PAGE, 4)
                .number(version.file().device())
                .number(version.file().inode());
        out.number(version.offset()).number(version.moment()).bytes(version.bytes());
    }

    void end(Packer out, int exitCode) {
        begin(out, Format.END, 1).number(exitCode).bytes(NO_DATA);
    }

    private int numberOf(Packer out, HostOp op) {
        if (named[op.ordinal()] == 0) {
            named[op.ordinal()] = ++names;
            begin(out, Format.NAME, 1).number(op.isQuestion() ? 1 : 0).bytes(ByteStrings.bytes(op.name()));
        }
        return named[op.ordinal()] - 1;
    }

    /** The index of equal content that was written before, or null if this is to be written. */
    private @Nullable Integer remember(byte[] data) {
        Fingerprint key = new Fingerprint(data);
        Integer earlier = contents.get(key);
        if (earlier == null) {
            remembered += data.length;
            if (remembered <= MAX_REMEMBERED) {
                contents.put(key, contentCount);
            }
            contentCount++;
        }
        return earlier;
    }

    private static Packer begin(Packer out, int kind, int numbers) {
        return out.number(kind).number(numbers);
    }
}
