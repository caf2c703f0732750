package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The requests of {@code ioctl} that go to the host as they are, but for their number and their byte order. */
final class DeviceRequests {
    /** What a request's argument is. */
    private enum Shape {
        VALUE(0, true),
        GETS_INT(Integer.BYTES, false),
        SETS_INT(Integer.BYTES, true),
        GETS_WIDE(Long.BYTES, false);

        private final int size;
        private final boolean changes;

        Shape(int size, boolean changes) {
            this.size = size;
            this.changes = changes;
        }
    }

    private DeviceRequests() {}

    static long serve(Call call, OpenFile file, String request) {
        return switch (request) {
            case "TCSBRK" -> pass(call, file, 0x5409, Shape.VALUE);
            case "TCXONC" -> pass(call, file, 0x540a, Shape.VALUE);
            case "TCFLSH" -> pass(call, file, 0x540b, Shape.VALUE);
            case "TIOCEXCL" -> pass(call, file, 0x540c, Shape.VALUE);
            case "TIOCNXCL" -> pass(call, file, 0x540d, Shape.VALUE);
            case "TIOCOUTQ" -> pass(call, file, 0x5411, Shape.GETS_INT);
            case "TIOCMGET" -> pass(call, file, 0x5415, Shape.GETS_INT);
            case "TIOCMBIS" -> pass(call, file, 0x5416, Shape.SETS_INT);
            case "TIOCMBIC" -> pass(call, file, 0x5417, Shape.SETS_INT);
            case "TIOCMSET" -> pass(call, file, 0x5418, Shape.SETS_INT);
            case "TIOCGETD" -> pass(call, file, 0x5424, Shape.GETS_INT);
            case "TCSBRKP" -> pass(call, file, 0x5425, Shape.VALUE);
            case "TIOCSBRK" -> pass(call, file, 0x5427, Shape.VALUE);
            case "TIOCCBRK" -> pass(call, file, 0x5428, Shape.VALUE);
            case "TIOCGDEV" -> pass(call, file, 0x80045432L, Shape.GETS_INT);
            case "TIOCGEXCL" -> pass(call, file, 0x80045440L, Shape.GETS_INT);
            case "FIGETBSZ" -> pass(call, file, 2, Shape.GETS_INT);
            case "FS_IOC_GETFLAGS", "FS_IOC32_GETFLAGS" -> pass(call, file, 0x80086601L, Shape.GETS_INT);
            case "FS_IOC_SETFLAGS", "FS_IOC32_SETFLAGS" -> pass(call, file, 0x40086602, Shape.SETS_INT);
            case "FS_IOC_GETVERSION", "FS_IOC32_GETVERSION" -> pass(call, file, 0x80087601L, Shape.GETS_INT);
            case "BLKROGET" -> pass(call, file, 0x125e, Shape.GETS_INT);
            case "BLKSSZGET" -> pass(call, file, 0x1268, Shape.GETS_INT);
            case "BLKPBSZGET" -> pass(call, file, 0x127b, Shape.GETS_INT);
            case "BLKGETSIZE64" -> pass(call, file, 0x80081272L, Shape.GETS_WIDE);
            // As on a file system that cannot share blocks.
            case "FICLONE", "FICLONERANGE", "FIDEDUPERANGE", "FS_IOC_FIEMAP" -> throw Errno.EOPNOTSUPP.exception();
            default -> throw Errno.ENOTTY.exception();
        };
    }

    private static long pass(Call call, OpenFile file, long number, Shape shape) {
        OutsideHandles handles = call.files().outside().handles();
        if (shape == Shape.VALUE) {
            handles.control(file.handle(), number, call.arg(2));
            return 0;
        }
        byte[] struct = new byte[Long.BYTES];
        if (shape.changes) {
            ByteBuffer.wrap(struct)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(call.memory().load(call.arg(2), shape.size));
        }
        byte[] answer = handles.control(file.handle(), number, struct, shape.changes);
        if (!shape.changes) {
            call.memory()
                    .store(
                            call.arg(2),
                            shape.size,
                            ByteBuffer.wrap(answer)
                                    .order(ByteOrder.LITTLE_ENDIAN)
                                    .getLong());
        }
        return 0;
    }
}
