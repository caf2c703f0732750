package dev.tdb.host.internal.real;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Changes a file's mode, owner, times and extended attributes. */
final class HostAttributes {
    private final Descriptors descriptors;
    private final Scratch scratch;

    HostAttributes(Descriptors descriptors) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
    }

    static void setTimes(At file, boolean follow, FileStatus to, Scratch scratch) {
        Instant accessed = to.accessed();
        Instant modified = to.modified();
        long times = scratch.words(
                accessed.getEpochSecond(), accessed.getNano(), modified.getEpochSecond(), modified.getNano());
        Sys.call(Call.UTIMENSAT, file.folder(), file.name(), times, file.linkFlag(follow));
    }

    Reply perform(Request request, At file, Undo.@Nullable Log undos) {
        boolean follow = switch (request.op()) {
            case SET_MODE -> true;
            case SET_OWNER -> request.flag(2);
            case SET_TIMES -> request.flag(4);
            default -> request.flag(0);
        };
        FileStatus before = undos == null ? null : file.find(follow, scratch);
        BiPredicate<At, FileStatus> undo = change(request, file, follow, before);
        if (undos != null && before != null && undo != null) {
            HostPath path = request.place();
            String shown = path.isHandle() && descriptors.get(path.folder()) instanceof StoredFile open
                    ? open.shownPath()
                    : path.whole();
            undos.add(new GuardedUndo(descriptors, () -> shown, 2L * request.data().length, () -> {
                At again = At.of(path, descriptors);
                FileStatus now = again.status(follow, scratch);
                return descriptors.identities().isSame(before, now) && undo.test(again, now);
            }));
        }
        return Reply.DONE;
    }

    /** Given the status before, returns what undoes the change unless the status by then shows another's. */
    private @Nullable BiPredicate<At, FileStatus> change(
            Request request, At file, boolean follow, @Nullable FileStatus before) {
        switch (request.op()) {
            case SET_MODE -> setMode(file, request.integer(0));
            case SET_OWNER -> setOwner(file, request.integer(0), request.integer(1), follow);
            case SET_TIMES -> {
                long times = scratch.words(request.number(0), request.number(1), request.number(2), request.number(3));
                Sys.call(Call.UTIMENSAT, file.folder(), file.name(), times, file.linkFlag(follow));
            }
            default -> {
                return setExtended(request, file, follow, before != null);
            }
        }
        return before == null ? null : undo(request.op(), follow, before, file.status(follow, scratch));
    }

    private BiPredicate<At, FileStatus> undo(HostOp op, boolean follow, FileStatus before, FileStatus after) {
        return (file, now) -> {
            if (op == HostOp.SET_MODE && now.mode() == after.mode()) {
                setMode(file, before.mode());
            } else if (op == HostOp.SET_OWNER && now.uid() == after.uid() && now.gid() == after.gid()) {
                setOwner(file, before.uid(), before.gid(), follow);
            } else if (op == HostOp.SET_TIMES
                    && (now.modified().equals(after.modified())
                            || now.type() == FileStatus.FOLDER
                            || descriptors.identities().wasRewritten(now))) {
                setTimes(file, follow, before, scratch);
            } else {
                return false;
            }
            return true;
        };
    }

    private @Nullable BiPredicate<At, FileStatus> setExtended(
            Request request, At file, boolean follow, boolean undoable) {
        Unpacker in = new Unpacker(request.data());
        String name = in.text();
        byte[] value = in.hasMore() ? in.bytes() : null;
        ExtendedAttributes attributes = new ExtendedAttributes(file, follow, scratch);
        byte[] old = undoable ? attributes.find(name) : null;
        attributes.set(name, value, request.integer(1));
        if (!undoable) {
            return null;
        }
        byte[] left = attributes.find(name);
        return (again, now) -> {
            ExtendedAttributes present = new ExtendedAttributes(again, follow, scratch);
            boolean intact = Arrays.equals(present.find(name), left);
            if (intact && !Arrays.equals(old, left)) {
                present.set(name, old, 0);
            }
            return intact;
        };
    }

    private static void setMode(At file, int mode) {
        Sys.call(Call.FCHMODAT, file.folder(), file.name(), mode & 07777);
    }

    private static void setOwner(At file, int uid, int gid, boolean follow) {
        Sys.call(Call.FCHOWNAT, file.folder(), file.name(), uid, gid, file.linkFlag(follow));
    }
}
