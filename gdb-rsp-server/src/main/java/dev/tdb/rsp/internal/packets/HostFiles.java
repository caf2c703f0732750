package dev.tdb.rsp.internal.packets;

import dev.tdb.sdt.internal.system.FileView;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The server's own files, for a gdb that has no process yet, as when it uploads a program. */
final class HostFiles implements FileView {
    @Override
    public SeekableByteChannel openForReading(String path) throws IOException {
        return Files.newByteChannel(hostPath(path));
    }

    @Override
    public String readLink(String path) throws IOException {
        String target = Files.readSymbolicLink(hostPath(path)).toString();
        return new String(target.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }

    /** Goes through a URI, which is the one way to name a file by its bytes whatever the locale. */
    @Override
    public Path hostPath(String path) throws IOException {
        if (path.isEmpty() || path.indexOf('\0') >= 0) {
            throw FileError.ENOENT.exception();
        }
        StringBuilder uri = new StringBuilder(path.startsWith("/") ? "file://" : "file:///proc/self/cwd/");
        path.chars().forEach(c -> {
            if (c == '/') {
                uri.append('/');
            } else {
                Hex.appendByte(uri.append('%'), c);
            }
        });
        return Path.of(URI.create(uri.toString()));
    }
}
