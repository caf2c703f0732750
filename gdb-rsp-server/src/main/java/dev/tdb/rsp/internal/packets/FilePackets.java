package dev.tdb.rsp.internal.packets;

import dev.tdb.engine.internal.session.Threads;
import dev.tdb.rsp.internal.wire.Link;
import dev.tdb.sdt.internal.system.FileView;
import dev.tdb.sdt.internal.system.GuestThread;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** gdb's access to files, with paths as the guest sees them: that is how it finds the program and its libraries. */
final class FilePackets implements Family {
    /** gdb keeps each library open. */
    private static final int OPEN_LIMIT = 2048;

    /** Leaves room for the count in front, though every byte be escaped. */
    private static final int READ_LIMIT = Link.PACKET_SIZE / 2 - 16;

    private interface Operation {
        /** The result, with any attachment. */
        String perform(Fields fields) throws IOException;
    }

    private final Client client;
    private final Map<Integer, RemoteFile> open = new HashMap<>();

    /** The process whose view is wanted. Any will do where gdb names none: without a sysroot's libraries it is lost. */
    private int viewer = Threads.ANY;

    FilePackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        add(table, "setfs", fields -> {
            viewer = fields.number(Integer.MAX_VALUE);
            return "0";
        });
        add(table, "open", this::open);
        add(table, "close", fields -> {
            int descriptor = fields.number(Integer.MAX_VALUE);
            RemoteFile file = file(descriptor);
            open.remove(descriptor);
            file.close();
            return "0";
        });
        add(table, "pread", fields -> {
            RemoteFile file = file(fields);
            int length = fields.expect(",").lengthUpTo(Link.PACKET_SIZE);
            long offset = offset(fields);
            // gdb asks for a whole packet even where it needs one header, and then pays for every byte.
            int useful = length == Link.PACKET_SIZE ? file.readAhead(offset) : length;
            return attached(file.read(offset, Math.min(useful, READ_LIMIT)));
        });
        add(table, "pwrite", fields -> {
            RemoteFile file = file(fields);
            long offset = offset(fields);
            return Integer.toHexString(file.write(offset, fields.expect(",").binary()));
        });
        add(table, "fstat", fields -> attached(file(fields).status()));
        add(
                table,
                "readlink",
                fields -> attached(view().readLink(fields.text()).getBytes(StandardCharsets.ISO_8859_1)));
        add(table, "unlink", this::unlink);
    }

    @Override
    public void close() {
        for (RemoteFile file : open.values()) {
            try {
                file.close();
            } catch (IOException e) {
                // The client has gone, so there is nobody to tell.
            }
        }
        open.clear();
    }

    private static void add(PacketTable table, String name, Operation operation) {
        table.answer("vFile:" + name, fields -> {
            try {
                return "F" + operation.perform(fields);
            } catch (IOException e) {
                return FileError.of(e).reply();
            } catch (Refusal | InvalidPathException e) {
                return FileError.EINVAL.reply();
            }
        });
    }

    private String open(Fields fields) throws IOException {
        String path = fields.text();
        int flags = fields.expect(",").number(Integer.MAX_VALUE);
        int mode = fields.expect(",").number(Integer.MAX_VALUE);
        if (open.size() >= OPEN_LIMIT) {
            throw FileError.EMFILE.exception();
        }
        int descriptor = 1;
        while (open.containsKey(descriptor)) {
            descriptor++;
        }
        open.put(descriptor, RemoteFile.open(view(), path, flags, mode));
        return Integer.toHexString(descriptor);
    }

    private String unlink(Fields fields) throws IOException {
        Path path = view().hostPath(fields.text());
        // Unlike unlink(2), Java would remove an empty folder.
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            throw FileError.EISDIR.exception();
        }
        Files.delete(path);
        return "0";
    }

    private FileView view() {
        GuestThread thread =
                viewer == Threads.ANY ? client.threadIfAny() : client.find(new Threads(viewer, Threads.ANY));
        return thread == null ? new HostFiles() : thread.process().files();
    }

    private RemoteFile file(Fields fields) throws IOException {
        return file(fields.number(Integer.MAX_VALUE));
    }

    private RemoteFile file(int descriptor) throws IOException {
        RemoteFile file = open.get(descriptor);
        if (file == null) {
            throw FileError.EBADF.exception();
        }
        return file;
    }

    private static long offset(Fields fields) throws IOException {
        long offset = fields.expect(",").number();
        if (offset < 0) {
            throw FileError.EINVAL.exception();
        }
        return offset;
    }

    private static String attached(byte[] bytes) {
        return Integer.toHexString(bytes.length) + ";" + Hex.escaped(bytes, 0, bytes.length);
    }
}
