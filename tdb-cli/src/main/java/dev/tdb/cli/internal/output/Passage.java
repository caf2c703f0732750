package dev.tdb.cli.internal.output;

import dev.tdb.host.internal.FileStatus;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;

/** Where an output is added and replaces nothing: a FIFO, a device, or a descriptor such as {@code /dev/stdout}. */
final class Passage {
    private Passage() {}

    /** Fails for what is neither that nor a regular file. It opens nothing, since a FIFO's reader would notice. */
    static boolean isAt(Path path) throws IOException {
        boolean descriptor = Names.isDescriptor(path);
        if (descriptor
                && !(Files.isSymbolicLink(path)
                        && Files.getPosixFilePermissions(path, LinkOption.NOFOLLOW_LINKS)
                                .contains(PosixFilePermission.OWNER_WRITE))) {
            throw new IOException("that descriptor is not open for writing");
        }
        if (!Files.exists(path) || Files.isRegularFile(path)) {
            return descriptor;
        }
        return switch ((int) Files.getAttribute(path, "unix:mode") & FileStatus.TYPE_MASK) {
            case FileStatus.FOLDER -> throw new IOException("Is a directory");
            case FileStatus.BLOCK_DEVICE -> throw new IOException("it is a disk");
            default -> true;
        };
    }

    static OutputStream open(Path path) throws IOException {
        return switch (Names.isDescriptor(path) ? String.valueOf(path.getFileName()) : "") {
            case "1" -> standard(FileDescriptor.out, path);
            case "2" -> standard(FileDescriptor.err, path);
            default -> Files.newOutputStream(path, StandardOpenOption.APPEND);
        };
    }

    /** The descriptor itself, so that whoever writes to it next comes after. */
    private static OutputStream standard(FileDescriptor descriptor, Path path) throws IOException {
        FileOutputStream out = new FileOutputStream(descriptor) {
            @Override
            public void close() {
                // tdb and the program still need it.
            }
        };
        if (Files.isRegularFile(path)) {
            out.getChannel().position(Files.size(path));
        }
        return out;
    }
}
