package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Whence;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Serves requests that name a file. */
final class HostPaths {
    private static final int LISTING_PIECE = 1 << 15;
    private static final int TYPE_SHIFT = 12;
    private static final int STATFS_WORDS = 11;

    private final Descriptors descriptors;
    private final Scratch scratch;
    private final HostEntries entries;
    private final OwnProc proc;
    private final HostOpener opener;

    HostPaths(Descriptors descriptors, HostSelf self) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.entries = new HostEntries(descriptors, self);
        this.proc = new OwnProc(descriptors, self);
        this.opener = new HostOpener(descriptors, entries, proc);
    }

    Reply perform(Request request, Undo.@Nullable Log undos) {
        EarlierNames.Target earlier = descriptors.earlierNames().at(request.place());
        if (earlier == null) {
            return perform(request, At.of(request.place(), descriptors), undos);
        }
        boolean opens = request.op() == HostOp.OPEN;
        if (earlier instanceof EarlierNames.Nothing && opens && (request.integer(0) & OpenFlags.CREATE) != 0) {
            descriptors.earlierNames().forget(request.place());
        } else if (opens || request.op().isQuestion()) {
            return switch (earlier) {
                case EarlierNames.Nothing nothing -> throw Errno.ENOENT.exception();
                case EarlierNames.Moved moved -> perform(request, At.of(moved.path(), descriptors), undos);
                case EarlierNames.Lost lost -> performOnLost(request, lost.saved(), undos);
            };
        }
        Reply reply = perform(request, At.of(request.place(), descriptors), undos);
        descriptors.earlierNames().forget(request.place());
        return reply;
    }

    private Reply performOnLost(Request request, SavedFile saved, Undo.@Nullable Log undos) {
        FileStatus status = descriptors.earlierContents().sized(saved.status());
        return switch (request.op()) {
            case STATUS -> Reply.of(status);
            case ACCESS -> Reply.DONE;
            case READ_LINK -> Reply.of(saved.target());
            case REAL_PATH -> Reply.of(ByteStrings.bytes(request.path()));
            case OPEN -> {
                int flags = request.integer(0);
                StoredFile copy = saved.openCopy(flags);
                int handle = descriptors.add(copy, undos);
                if ((flags & OpenFlags.TRUNCATE) != 0) {
                    copy.truncate(0, undos);
                }
                yield Reply.of(new Opened(handle, flags, status));
            }
            default -> throw Errno.ESTALE.exception();
        };
    }

    private Reply perform(Request request, At at, Undo.@Nullable Log undos) {
        return switch (request.op()) {
            case OPEN -> Reply.of(opener.open(request, at, undos));
            case STATUS ->
                Reply.of(descriptors
                        .earlierContents()
                        .sized(
                                request.flag(1)
                                        ? proc.status(at, request.flag(0))
                                        : at.status(request.flag(0), scratch)));
            case LIST -> Reply.of(list(at));
            case READ_LINK -> Reply.of(ByteStrings.bytes(at.readLink(scratch)));
            case REAL_PATH -> Reply.of(ByteStrings.bytes(at.realPath(descriptors)));
            case ACCESS -> Reply.of(Sys.call(Call.FACCESSAT, at.folder(), at.name(), request.number(0)));
            case SPACE -> Reply.of(space(at));
            case ATTRIBUTE -> {
                ExtendedAttributes attributes = new ExtendedAttributes(at, request.flag(0), scratch);
                yield Reply.of(request.flag(1) ? attributes.names() : attributes.get(ByteStrings.of(request.data())));
            }
            case WATCH -> watch(request, at, undos);
            case SET_MODE, SET_OWNER, SET_TIMES, SET_ATTRIBUTE ->
                new HostAttributes(descriptors).perform(request, at, undos);
            default -> entries.perform(request, at, undos);
        };
    }

    private Reply watch(Request request, At at, Undo.@Nullable Log undos) {
        int watcher = descriptors.get(request.integer(0)).fd();
        long watch = Sys.call(Call.INOTIFY_ADD_WATCH, watcher, at.joined(scratch), request.number(1));
        Irreversible.WATCHES.addTo(undos);
        return Reply.of(watch);
    }

    private byte[] list(At at) {
        EarlierNames names = descriptors.earlierNames();
        Map<String, EarlierNames.Target> earlier =
                names.targets().isEmpty() ? Map.of() : names.within(at.realPath(descriptors));
        int folder =
                at.self() >= 0 ? at.self() : descriptors.inPassing(at.open(OpenFlags.READ_ONLY | OpenFlags.FOLDER, 0));
        Sys.call(Call.LSEEK, folder, 0, Whence.START);
        long buffer = scratch.reserve(LISTING_PIECE);
        Packer out = new Packer();
        for (long size; (size = Sys.call(Call.GETDENTS64, folder, buffer, LISTING_PIECE)) > 0; ) {
            for (long entry = buffer; entry < buffer + size; entry += Native.getShort(entry + 16)) {
                byte[] name = Native.getString(entry + 19);
                if (earlier.isEmpty() || !earlier.containsKey(ByteStrings.of(name))) {
                    out.bytes(name).number(Native.getLong(entry));
                    out.number((long) Native.getByte(entry + 18) << TYPE_SHIFT);
                }
            }
        }
        for (Map.Entry<String, EarlierNames.Target> each : earlier.entrySet()) {
            FileStatus status = switch (each.getValue()) {
                case EarlierNames.Nothing nothing -> null;
                case EarlierNames.Moved moved ->
                    At.of(moved.path(), descriptors).find(false, scratch);
                case EarlierNames.Lost lost -> lost.saved().status();
            };
            if (status != null) {
                out.text(each.getKey()).number(status.inode()).number(status.type());
            }
        }
        return out.toBytes();
    }

    private byte[] space(At at) {
        long struct = scratch.reserve(2L * STATFS_WORDS * Long.BYTES);
        Sys.call(Call.FSTATFS, at.self() >= 0 ? at.self() : descriptors.inPassing(at.open(OpenFlags.PATH, 0)), struct);
        Packer out = new Packer();
        for (int word = 0; word < STATFS_WORDS; word++) {
            out.number(Native.getLong(struct + (long) word * Long.BYTES));
        }
        return out.toBytes();
    }
}
