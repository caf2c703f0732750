package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes, removes and renames the names in folders. */
final class HostEntries {
    private static final int AT_REMOVEDIR = 0x200;
    private static final int AT_SYMLINK_FOLLOW = 0x400;
    private static final int RENAME_NOREPLACE = 1;
    private static final int RENAME_EXCHANGE = 2;

    private final Descriptors descriptors;
    private final Scratch scratch;
    private final Identities identities;
    private final HostSelf self;

    HostEntries(Descriptors descriptors, HostSelf self) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.identities = descriptors.identities();
        this.self = self;
    }

    Reply perform(Request request, At at, Undo.@Nullable Log undos) {
        HostPath path = request.place();
        switch (request.op()) {
            case REMOVE -> remove(path, at, request.flag(0), undos);
            case RENAME -> rename(request.source(), path, at, request.integer(0), undos);
            case LINK -> link(request.source(), path, at, request.flag(0), undos);
            default -> {
                make(request, at);
                if (undos != null) {
                    undos.add(undoOfMaking(path, at.status(false, scratch)));
                }
            }
        }
        return Reply.DONE;
    }

    /** A file that is not empty once the guest's writes are undone, or a folder, holds another's work. */
    Undo undoOfMaking(HostPath path, FileStatus made) {
        return hidingName(path, new GuardedUndo(descriptors, path::whole, 0, () -> {
            At at = At.of(path, descriptors);
            FileStatus now = at.find(false, scratch);
            if (now == null) {
                return true;
            }
            if (!identities.isSame(made, now) || (now.type() == FileStatus.REGULAR && now.size() > 0)) {
                return false;
            }
            int flags = now.type() == FileStatus.FOLDER ? AT_REMOVEDIR : 0;
            long result = Sys.attempt(Call.UNLINKAT, at.folder(), at.name(), flags);
            return !Sys.is(result, Errno.ENOTEMPTY) && Sys.check(result) == 0;
        }));
    }

    private Undo hidingName(HostPath path, Undo undo) {
        return new Suspendable(undo, () -> descriptors.earlierNames().show(path, new EarlierNames.Nothing()));
    }

    private void make(Request request, At at) {
        int mode = request.integer(0);
        switch (request.op()) {
            case MAKE_FOLDER -> Sys.check(self.create(mode, Call.MKDIRAT, at.folder(), at.name(), mode));
            case MAKE_FIFO ->
                Sys.check(self.create(mode, Call.MKNODAT, at.folder(), at.name(), FileStatus.FIFO | mode));
            case MAKE_NODE ->
                Sys.check(self.create(mode, Call.MKNODAT, at.folder(), at.name(), mode, request.number(1)));
            default -> Sys.call(Call.SYMLINKAT, scratch.text(ByteStrings.of(request.data())), at.folder(), at.name());
        }
    }

    private void link(HostPath existing, HostPath path, At at, boolean follow, Undo.@Nullable Log undos) {
        At from = At.of(existing, descriptors);
        int flags = follow || existing.isHandle() ? AT_SYMLINK_FOLLOW : 0;
        Sys.call(Call.LINKAT, from.folder(), from.name(), at.folder(), at.name(), flags);
        if (undos == null) {
            return;
        }
        FileStatus linked = at.status(false, scratch);
        if (linked.links() == 1) {
            noteName(linked, path);
        }
        undos.add(hidingName(path, new GuardedUndo(descriptors, path::whole, 0, () -> {
            At again = At.of(path, descriptors);
            FileStatus now = again.find(false, scratch);
            if (now == null || !identities.isSame(linked, now)) {
                return now == null;
            }
            if (linked.links() == 1) {
                return unname(existing, again, linked, now);
            }
            // If the others are gone, this name is all that keeps the file.
            return (now.links() > 1 || identities.wasReplaced(linked))
                    && Sys.call(Call.UNLINKAT, again.folder(), again.name(), 0) == 0;
        })));
    }

    /** Takes back a temporary file's first name. Linux names such a file only once, so its handles get a copy. */
    private boolean unname(HostPath handle, At name, FileStatus linked, FileStatus now) {
        if (now.size() != linked.size()
                || !(now.modified().equals(linked.modified()) || identities.wasRewritten(now))) {
            return false;
        }
        SavedFile saved =
                descriptors.get(handle.folder()) instanceof StoredFile file ? SavedFile.ofNameless(file) : null;
        Sys.call(Call.UNLINKAT, name.folder(), name.name(), 0);
        if (saved != null) {
            saved.replaceNameless(descriptors.holding(now));
        }
        return true;
    }

    private void remove(HostPath path, At at, boolean folder, Undo.@Nullable Log undos) {
        FileStatus status = undos == null ? null : at.find(false, scratch);
        List<Undo> back = status == null ? List.of() : undosOfLosing(path, at, status);
        Sys.call(Call.UNLINKAT, at.folder(), at.name(), folder ? AT_REMOVEDIR : 0);
        identities.noteRenaming();
        if (undos != null) {
            back.forEach(undos::add);
        }
    }

    private void rename(HostPath source, HostPath target, At to, int flags, Undo.@Nullable Log undos) {
        At from = At.of(source, descriptors);
        FileStatus moved = undos == null ? null : from.find(false, scratch);
        FileStatus there = moved == null ? null : to.find(false, scratch);
        boolean same = moved != null && identities.isSame(moved, there);
        List<Undo> replaced = there == null || same || flags != 0 ? List.of() : undosOfLosing(target, to, there);
        boolean leadsOn = (moved != null && moved.type() != FileStatus.REGULAR)
                || (there != null && there.type() != FileStatus.REGULAR);
        HostPath origin = leadsOn ? steady(source) : source;
        HostPath destination = leadsOn ? steady(target) : target;
        Sys.call(Call.RENAMEAT2, from.folder(), from.name(), to.folder(), to.name(), flags);
        identities.noteRenaming();
        if (undos != null && moved != null && !same) {
            replaced.forEach(undos::add);
            noteName(moved, destination);
            FileStatus other = flags == RENAME_EXCHANGE ? there : null;
            undos.add(new Suspendable(
                    new GuardedUndo(descriptors, target::whole, 0, () -> moveBack(origin, destination, moved, other)),
                    () -> descriptors.earlierNames().showBefore(source, target, other != null)));
        }
    }

    private void noteName(FileStatus file, HostPath name) {
        for (StoredFile open : descriptors.holding(file)) {
            open.setName(name);
        }
    }

    /** The way back must not lead through the folder or link that is being moved. */
    private HostPath steady(HostPath path) {
        String relative = path.relative().replaceFirst("/+$", "");
        int slash = relative.lastIndexOf('/');
        if (slash <= 0) {
            return path;
        }
        try {
            At parent = At.of(new HostPath(path.folder(), relative.substring(0, slash), ""), descriptors);
            return HostPath.of(parent.realPath(descriptors) + relative.substring(slash));
        } catch (ErrnoException e) {
            return path;
        }
    }

    private boolean moveBack(HostPath origin, HostPath destination, FileStatus moved, @Nullable FileStatus exchanged) {
        At from = At.of(destination, descriptors);
        At to = At.of(origin, descriptors);
        FileStatus there = to.find(false, scratch);
        if (!identities.isSame(moved, from.find(false, scratch))
                || (exchanged == null ? there != null : !identities.isSame(exchanged, there))) {
            return false;
        }
        int flags = exchanged == null ? RENAME_NOREPLACE : RENAME_EXCHANGE;
        long result = Sys.attempt(Call.RENAMEAT2, from.folder(), from.name(), to.folder(), to.name(), flags);
        if (exchanged == null && Sys.is(result, Errno.EINVAL)) {
            // This file system knows no flags.
            result = Sys.attempt(Call.RENAMEAT2, from.folder(), from.name(), to.folder(), to.name(), 0);
        }
        Sys.check(result);
        noteName(moved, origin);
        return true;
    }

    private List<Undo> undosOfLosing(HostPath path, At at, FileStatus status) {
        SavedFile saved = SavedFile.of(at, status, descriptors);
        if (saved == null) {
            return List.of(GuardedUndo.unsaved(path.whole()));
        }
        HostPath name = status.type() == FileStatus.FOLDER ? steady(path) : path;
        Undo restore = new Suspendable(
                new GuardedUndo(descriptors, path::whole, saved.bytes(), () -> saved.restore(At.of(name, descriptors))),
                () -> descriptors.earlierNames().show(path, new EarlierNames.Lost(saved)));
        if (status.type() == FileStatus.FOLDER || status.links() == 1) {
            return List.of(restore);
        }
        String copy = "the removal of the hard link " + ByteStrings.quote(path.whole()) + ", which is now a copy";
        return List.of(restore, new Irreversible(copy));
    }
}
