package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The little outside that a replay has: a console that echoes the guest's output, and, for a debugger, the programs and
 * libraries that the recording has shown so far.
 */
final class ReplayHost implements Host {
    /** A file's pieces, as {@code CONTENT} entries gave them from its start on. */
    private static final class Image {
        final FileStatus status;
        final List<String> paths = new ArrayList<>();
        final List<ByteBuffer> pieces = new ArrayList<>();
        long size;

        Image(FileStatus status) {
            this.status = status;
        }
    }

    private final Host console;
    private final ChunkReader chunks;
    private final Map<Integer, Image> open = new HashMap<>();
    private final Map<String, Image> files = new HashMap<>();
    /** What the host said of links and folders, by which a path is resolved again. */
    private final Map<String, Reply> answers = new HashMap<>();

    private final Outside outside;
    private final SortedMap<Integer, Opened> standard;

    ReplayHost(Host console, ChunkReader chunks) {
        this.console = console;
        this.chunks = chunks;
        this.outside = new Outside(new Journal(console));
        this.standard = outside.handles().inherited();
    }

    /** Takes note of an exchange that the replay has come to for the first time. */
    void learn(Request request, Reply reply) {
        if (reply.value() < 0) {
            return;
        }
        switch (request.op()) {
            case WRITE -> echo(request.integer(1), request.data(), reply.value());
            case STATUS, READ_LINK -> answers.put(key(request), reply);
            case OPEN -> {
                Opened opened = Opened.unpack(new Unpacker(reply.data()));
                open.computeIfAbsent(opened.handle(), handle -> new Image(opened.status()))
                        .paths
                        .add(request.path());
            }
            case CONTENT, PATH_OF -> extend(open.get(request.integer(0)), request, reply.data());
            case CLOSE -> open.remove(request.integer(0));
            default -> {}
        }
        open.remove(Opened.NO_HANDLE);
    }

    @Nullable
    Content file(String path) {
        Image image = files.get(path);
        return image == null ? null : Content.ofPieces(image.pieces);
    }

    @Override
    public Reply perform(Request request) {
        return switch (request.op()) {
            case CLOCK, RANDOM, OBSERVE -> console.perform(request);
            case WRITE -> Reply.of(echo(request.integer(1), request.data(), request.data().length));
            case STATUS -> status(request);
            case READ_LINK -> answers.getOrDefault(key(request), Reply.of(Errno.ENOENT));
            default -> Reply.of(Errno.EPERM);
        };
    }

    @Override
    public Doorbell doorbell() {
        return console.doorbell();
    }

    @Override
    public void close() {
        console.close();
        try {
            chunks.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Reply status(Request request) {
        Image image = files.get(request.path());
        if (image != null) {
            return Reply.of(image.status.pack(new Packer()).toBytes());
        }
        for (String path : files.keySet()) {
            if (path.startsWith(request.path() + "/") && !answers.containsKey(key(request))) {
                FileStatus any = files.get(path).status;
                FileStatus folder = new FileStatus(
                        any.device(),
                        1,
                        FileStatus.FOLDER | 0555,
                        1,
                        0,
                        0,
                        0,
                        0,
                        any.accessed(),
                        any.modified(),
                        any.changed());
                return Reply.of(folder.pack(new Packer()).toBytes());
            }
        }
        return answers.getOrDefault(key(request), Reply.of(Errno.ENOENT));
    }

    private void extend(@Nullable Image image, Request request, byte[] data) {
        if (image == null) {
            return;
        }
        if (request.op() == HostOp.PATH_OF) {
            image.paths.add(ByteStrings.of(data));
        } else if (request.number(1) == image.size
                && Content.mayFollow(image.size)
                && data.length > 0
                && data.length <= request.number(2)) {
            image.pieces.add(ByteBuffer.wrap(data));
            image.size += data.length;
        }
        if (image.size > 0 && image.size == image.status.size()) {
            image.paths.forEach(path -> files.put(path, image));
            image.paths.clear();
        }
    }

    /** Returns the count. A console that is closed or full takes nothing from the replay. */
    private long echo(int descriptor, byte[] data, long count) {
        Opened target = descriptor == 0 ? null : standard.get(descriptor);
        int length = (int) Math.min(count, data.length);
        for (int done = 0; target != null && done < length; ) {
            try {
                done += Math.max(
                        1, outside.handles().write(target.handle(), Arrays.copyOfRange(data, done, length), 0));
            } catch (ErrnoException e) {
                if (e.errno() != Errno.EAGAIN) {
                    break;
                }
                outside.await();
                outside.arrival(0);
            }
        }
        return count;
    }

    private static String key(Request request) {
        return request.op() + (request.op() == HostOp.STATUS && request.flag(0) ? "+" : " ") + request.path();
    }
}
