package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A host for programs and inputs that nobody has vetted. It has one scratch folder, some that may only be read, and the
 * harmless devices; no network, no host programs and no host signals.
 */
public final class ConfinedHost implements Host {
    private static final List<Path> DEVICES = Stream.of("null", "zero", "full", "urandom")
            .map(name -> Path.of("/dev", name))
            .toList();
    /** So that a wild offset cannot fill the disk. */
    private static final long MAX_FILE_SIZE = 16 << 20;

    private final RealHost host;
    private final Path scratch;
    private final List<Path> readable = new ArrayList<>(DEVICES);

    /** The guest starts in {@code scratch}. */
    public ConfinedHost(Path scratch, List<Path> readOnly, Stdio stdio) throws IOException {
        this.host = new RealHost(stdio);
        this.scratch = scratch.toRealPath();
        for (Path path : readOnly) {
            readable.add(path.toRealPath());
        }
    }

    @Override
    public Reply perform(Request request) {
        return request.op() == HostOp.IDENTITY ? identity() : host.perform(vetted(request));
    }

    @Override
    public Reply perform(Request request, Undo.Log undos) {
        return request.op() == HostOp.IDENTITY ? identity() : host.perform(vetted(request), undos);
    }

    @Override
    public Doorbell doorbell() {
        return host.doorbell();
    }

    @Override
    public void close() {
        host.close();
    }

    private Reply identity() {
        Identity identity = new Identity(
                1000, 1, 1000, 1000, 1000, 1000, List.of(), 022, 0, HostNames.bytes(scratch), "guest", 0, List.of());
        return Reply.of(identity.pack());
    }

    private Request vetted(Request request) {
        Errno refusal = switch (request.op().family()) {
            case SYSTEM, MAPPING -> request.op() == HostOp.SYNC_ALL ? Errno.EPERM : null;
            case CHANNEL -> request.op() == HostOp.MEMORY_FILE ? null : Errno.EPERM;
            case SOCKET -> Errno.EAFNOSUPPORT;
            case PROGRAM -> Errno.EPERM;
            case PATH -> mayTouch(request) ? null : Errno.EACCES;
            case HANDLE -> refusal(request);
        };
        if (refusal != null) {
            throw refusal.exception();
        }
        return request;
    }

    private static @Nullable Errno refusal(Request request) {
        return switch (request.op()) {
            case WRITE_AT, TRUNCATE -> request.number(1) > MAX_FILE_SIZE ? Errno.EFBIG : null;
            case ALLOCATE -> Math.max(request.number(2), request.number(3)) > MAX_FILE_SIZE ? Errno.EFBIG : null;
            case SYNC -> request.number(1) == OutsideHandles.Flush.FILE_SYSTEM.ordinal() ? Errno.EPERM : null;
            case CONTROL, FILE_CONTROL -> Errno.EPERM;
            default -> null;
        };
    }

    private boolean mayTouch(Request request) {
        String name = host.reach(request.place());
        Path path = real(name);
        return switch (request.op()) {
            case STATUS, READ_LINK, REAL_PATH, ACCESS, SPACE ->
                isVisible(path)
                        || scratch.startsWith(path)
                        || readable.stream().anyMatch(folder -> folder.startsWith(path));
            case LIST, ATTRIBUTE, WATCH -> isVisible(path);
            case OPEN -> {
                int flags = request.integer(0);
                boolean changes = OpenFlags.writes(flags) || (flags & (OpenFlags.CREATE | OpenFlags.TRUNCATE)) != 0;
                yield changes ? path.startsWith(scratch) || DEVICES.contains(path) : isVisible(path);
            }
            case RENAME, LINK -> isOwn(name) && isOwn(host.reach(request.source()));
            // A link that can only lead down cannot be made to lead out, wherever it is moved.
            case SYMLINK -> {
                String target = ByteStrings.of(request.data());
                yield isOwn(name) && !target.startsWith("/") && !target.contains("..");
            }
            case MAKE_FIFO, MAKE_NODE, SET_OWNER, SET_ATTRIBUTE -> false;
            case SET_MODE -> isOwn(name) && (request.integer(0) & 06000) == 0;
            default -> isOwn(name);
        };
    }

    private boolean isVisible(Path path) {
        return path.startsWith(scratch) || readable.stream().anyMatch(path::startsWith);
    }

    /** Whether both a name and what it leads to lie inside the scratch folder. */
    private boolean isOwn(String name) {
        Path path = real(name);
        Path parent = real(name.substring(0, Math.max(1, name.lastIndexOf('/'))));
        return path.startsWith(scratch)
                && !path.equals(scratch)
                && (parent.startsWith(scratch) || parent.startsWith("/proc"));
    }

    /** Follows the links in as much of a path as exists. */
    private static Path real(String name) {
        Path path = HostNames.path(name).toAbsolutePath();
        for (Path known = path; known != null; known = known.getParent()) {
            try {
                int count = known.getNameCount();
                Path real = known.toRealPath();
                return count == path.getNameCount()
                        ? real
                        : real.resolve(path.subpath(count, path.getNameCount())).normalize();
            } catch (IOException e) {
                // Try the folder above.
            }
        }
        return path;
    }
}
