package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.Place;

/** Extended attributes. */
final class ExtendedCalls {
    private static final int NAME_MAX = 255;
    private static final int SIZE_MAX = 1 << 16;
    private static final int CREATE_OR_REPLACE = 3;

    private ExtendedCalls() {}

    /** {@code verb} is what the call's name says after any "l" or "f". */
    static long serve(Call call, Place place, String verb, boolean follow) {
        HostPath path = PathResolver.findHostPath(place);
        if (path == null) {
            if (verb.equals("listxattr")) {
                return 0;
            }
            throw Errno.EOPNOTSUPP.exception();
        }
        OutsidePaths paths = call.files().outside().paths();
        switch (verb) {
            case "getxattr" -> {
                return give(call, paths.attribute(path, name(call), follow), 2);
            }
            case "listxattr" -> {
                return give(call, paths.attributeNames(path, follow), 1);
            }
            case "setxattr" -> {
                int flags = Arguments.only(call.intArg(4), CREATE_OR_REPLACE);
                String name = name(call);
                if (Long.compareUnsigned(call.arg(3), SIZE_MAX) > 0) {
                    throw Errno.E2BIG.exception();
                }
                paths.setAttribute(path, name, call.readBytes(call.arg(2), call.intArg(3)), flags, follow);
            }
            default -> paths.setAttribute(path, name(call), null, 0, follow);
        }
        return 0;
    }

    private static String name(Call call) {
        try {
            return ByteStrings.of(call.readString(call.arg(1), NAME_MAX + 1));
        } catch (ErrnoException e) {
            throw e.errno() == Errno.ENAMETOOLONG ? Errno.ERANGE.exception() : e;
        }
    }

    /** A buffer of no bytes only asks for the size. */
    private static long give(Call call, byte[] bytes, int bufferIndex) {
        long room = call.arg(bufferIndex + 1);
        if (room != 0) {
            if (Long.compareUnsigned(room, bytes.length) < 0) {
                throw Errno.ERANGE.exception();
            }
            call.writeBytes(call.arg(bufferIndex), bytes);
        }
        return bytes.length;
    }
}
