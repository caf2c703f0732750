package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serves requests that name a file. */
final class HostPaths {
    private final Handles handles;
    private final HostOpener opener;

    HostPaths(Handles handles, HostSelf self) {
        this.handles = handles;
        this.opener = new HostOpener(handles, self);
    }

    Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        Path path = HostNames.path(request.path());
        return switch (request.op()) {
            case OPEN ->
                Reply.of(opener.open(path, request.integer(0), request.integer(1), undos)
                        .pack(new Packer())
                        .toBytes());
            case STATUS ->
                Reply.of(HostNames.status(path, request.flag(0))
                        .pack(new Packer())
                        .toBytes());
            case LIST -> Reply.of(list(path));
            case READ_LINK -> name(Files.readSymbolicLink(path));
            case REAL_PATH -> name(path.toRealPath());
            case ACCESS -> access(path, request.integer(0));
            case SPACE -> space(path);
            default -> {
                List<Undo> done = new ArrayList<>();
                change(path, request, undos == null ? null : done);
                if (undos != null) {
                    done.forEach(undos::add);
                }
                yield Reply.DONE;
            }
        };
    }

    /** Makes a change, and lists its undos if they are wanted. */
    private void change(Path path, Request request, @Nullable List<Undo> undos) throws IOException {
        switch (request.op()) {
            case REMOVE -> remove(path, request.flag(0), undos);
            case RENAME -> rename(other(request), path, undos);
            case SET_MODE, SET_OWNER, SET_TIMES -> setAttributes(path, request, undos);
            default -> {
                create(path, request);
                if (undos != null) {
                    undos.add(remaining -> Files.delete(path));
                }
            }
        }
    }

    private void create(Path path, Request request) throws IOException {
        switch (request.op()) {
            case MAKE_FOLDER -> {
                Files.createDirectory(path, HostOpener.permissions(request.integer(0)));
                opener.completeMode(path, request.integer(0));
            }
            case MAKE_FIFO -> {
                // Making and removing a plain file there first gives the exact error.
                Files.delete(Files.createFile(path));
                String mode = Integer.toOctalString(request.integer(0) & 0777);
                if (Tools.shell("exec mkfifo -m " + mode + " " + Tools.word(request.path())) == null) {
                    throw Errno.EPERM.exception();
                }
            }
            case LINK -> Files.createLink(path, other(request));
            case SYMLINK -> Files.createSymbolicLink(path, other(request));
            default -> throw Errno.ENOSYS.exception();
        }
    }

    private void remove(Path path, boolean folder, @Nullable List<Undo> undos) throws IOException {
        FileStatus status = HostNames.status(path, false);
        if (folder != (status.type() == FileStatus.FOLDER)) {
            throw (folder ? Errno.ENOTDIR : Errno.EISDIR).exception();
        }
        if (undos != null) {
            undos.add(SavedFile.of(path, status, handles));
        }
        Files.delete(path);
    }

    private void rename(Path from, Path to, @Nullable List<Undo> undos) throws IOException {
        if (undos != null) {
            FileStatus replaced = HostNames.find(to, false);
            if (replaced != null
                    && replaced.id().equals(HostNames.status(from, false).id())) {
                return;
            }
            if (replaced != null) {
                undos.add(SavedFile.of(to, replaced, handles));
            }
            // The way back must not lead through what is being moved.
            Path origin = realParent(from);
            Path destination = realParent(to);
            undos.add(remaining -> Files.move(destination, origin, StandardCopyOption.ATOMIC_MOVE));
        }
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path realParent(Path path) throws IOException {
        Path parent = path.getParent();
        return parent == null ? path : parent.toRealPath().resolve(path.getFileName());
    }

    private static void setAttributes(Path path, Request request, @Nullable List<Undo> undos) throws IOException {
        boolean follow = request.op() == HostOp.SET_MODE || request.flag(request.op() == HostOp.SET_OWNER ? 2 : 4);
        FileStatus old = HostNames.status(path, follow);
        Undo undo;
        if (request.op() == HostOp.SET_MODE) {
            Files.setAttribute(path, "unix:mode", request.integer(0));
            undo = remaining -> Files.setAttribute(path, "unix:mode", old.mode());
        } else if (request.op() == HostOp.SET_OWNER) {
            setOwner(path, request.integer(0), request.integer(1), follow);
            undo = remaining -> setOwner(path, old.uid(), old.gid(), follow);
        } else if (old.type() == FileStatus.FIFO) {
            // The JDK opens a file to set its times, which here would wait for a writer.
            throw Errno.EOPNOTSUPP.exception();
        } else {
            setTimes(path, time(request, 0), time(request, 2), follow);
            undo = remaining -> setTimes(path, old.accessed(), old.modified(), follow);
        }
        if (undos != null) {
            undos.add(undo);
        }
    }

    private static void setOwner(Path path, int uid, int gid, boolean follow) throws IOException {
        if (uid != -1) {
            Files.setAttribute(path, "unix:uid", uid, HostNames.options(follow));
        }
        if (gid != -1) {
            Files.setAttribute(path, "unix:gid", gid, HostNames.options(follow));
        }
    }

    private static void setTimes(Path path, Instant accessed, Instant modified, boolean follow) throws IOException {
        Files.getFileAttributeView(path, BasicFileAttributeView.class, HostNames.options(follow))
                .setTimes(FileTime.from(modified), FileTime.from(accessed), null);
    }

    private static Instant time(Request request, int index) {
        return Instant.ofEpochSecond(request.number(index), request.number(index + 1));
    }

    private static byte[] list(Path folder) throws IOException {
        Packer out = new Packer();
        list(out, ".", folder);
        list(out, "..", folder.resolve(".."));
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                list(out, HostNames.bytes(entry.getFileName()), entry);
            }
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        return out.toBytes();
    }

    private static void list(Packer out, String name, Path path) {
        FileStatus status = HostNames.find(path, name.equals("."));
        // The C library skips a name whose inode is 0.
        out.text(name).number(status == null ? 1 : status.inode()).number(status == null ? 0 : status.type());
    }

    private static Reply access(Path path, int rights) throws IOException {
        AccessMode[] byBit = {AccessMode.EXECUTE, AccessMode.WRITE, AccessMode.READ};
        List<AccessMode> modes = new ArrayList<>();
        for (int bit = 0; bit < byBit.length; bit++) {
            if ((rights >> bit & 1) != 0) {
                modes.add(byBit[bit]);
            }
        }
        path.getFileSystem().provider().checkAccess(path, modes.toArray(new AccessMode[0]));
        return Reply.DONE;
    }

    private static Reply space(Path path) throws IOException {
        FileStore store = Files.getFileStore(path);
        Packer out = new Packer().number(store.getTotalSpace()).number(store.getUnallocatedSpace());
        return Reply.of(out.number(store.getUsableSpace()).toBytes());
    }

    private static Path other(Request request) {
        return HostNames.path(ByteStrings.of(request.data()));
    }

    private static Reply name(Path path) {
        return Reply.of(ByteStrings.bytes(HostNames.bytes(path)));
    }
}
