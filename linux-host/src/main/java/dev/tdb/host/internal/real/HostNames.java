package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns byte strings into paths and back. Names that the locale cannot hold travel as percent-encoded URIs. */
public final class HostNames {
    private HostNames() {}

    public static Path path(String bytes) {
        if (bytes.indexOf('\0') >= 0) {
            throw Errno.EINVAL.exception();
        }
        if (isAscii(bytes)) {
            return Path.of(bytes);
        }
        StringBuilder uri = new StringBuilder("file:///");
        for (int i = 0; i < bytes.length(); i++) {
            char c = bytes.charAt(i);
            if (c != '/') {
                uri.append('%').append(Character.forDigit(c >> 4 & 15, 16)).append(Character.forDigit(c & 15, 16));
            } else if (uri.charAt(uri.length() - 1) != '/') {
                uri.append(c);
            }
        }
        Path absolute = Path.of(URI.create(uri.toString()));
        return bytes.startsWith("/") ? absolute : absolute.subpath(0, absolute.getNameCount());
    }

    public static String bytes(Path path) {
        String text = path.toString();
        if (isAscii(text)) {
            return text;
        }
        String uri = Path.of("/").resolve(path).toUri().getRawPath();
        StringBuilder bytes = new StringBuilder();
        int end = uri.endsWith("/") ? uri.length() - 1 : uri.length();
        int at = path.isAbsolute() ? 0 : 1;
        while (at < end) {
            boolean escaped = uri.charAt(at) == '%';
            bytes.append(escaped ? (char) Integer.parseInt(uri, at + 1, at + 3, 16) : uri.charAt(at));
            at += escaped ? 3 : 1;
        }
        return bytes.toString();
    }

    static FileStatus status(Path path, boolean follow) throws IOException {
        Map<String, Object> values = Files.readAttributes(
                path,
                "unix:dev,ino,mode,nlink,uid,gid,rdev,size,lastAccessTime,lastModifiedTime,ctime",
                options(follow));
        return new FileStatus(
                number(values, "dev"),
                number(values, "ino"),
                (int) number(values, "mode"),
                (int) number(values, "nlink"),
                (int) number(values, "uid"),
                (int) number(values, "gid"),
                number(values, "rdev"),
                number(values, "size"),
                time(values, "lastAccessTime"),
                time(values, "lastModifiedTime"),
                time(values, "ctime"));
    }

    static @Nullable FileStatus find(Path path, boolean follow) {
        try {
            return status(path, follow);
        } catch (IOException e) {
            return null;
        }
    }

    static LinkOption[] options(boolean follow) {
        return follow ? new LinkOption[0] : new LinkOption[] {LinkOption.NOFOLLOW_LINKS};
    }

    /** The link in {@code /proc} to a descriptor of the JVM. */
    static Path descriptor(int number) {
        return Path.of("/proc/self/fd", Integer.toString(number));
    }

    /** The JVM's open descriptors, in no order. */
    static int[] descriptors() {
        String[] names = Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0]);
        int[] numbers = new int[names.length];
        for (int i = 0; i < names.length; i++) {
            numbers[i] = Integer.parseInt(names[i]);
        }
        return numbers;
    }

    /** A path to a file that the JVM has open, even if it has been renamed or removed. */
    static Path reach(FileId id) throws IOException {
        for (int number : descriptors()) {
            FileStatus status = find(descriptor(number), true);
            if (status != null && status.id().equals(id)) {
                return descriptor(number);
            }
        }
        throw new NoSuchFileException("an open file");
    }

    private static long number(Map<String, Object> values, String name) {
        return values.get(name) instanceof Number number ? number.longValue() : 0;
    }

    private static Instant time(Map<String, Object> values, String name) {
        return values.get(name) instanceof FileTime time ? time.toInstant() : Instant.EPOCH;
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7f) {
                return false;
            }
        }
        return true;
    }
}
