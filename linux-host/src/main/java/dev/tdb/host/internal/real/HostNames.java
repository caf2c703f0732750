package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import java.net.URI;
import java.nio.file.Path;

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

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7f) {
                return false;
            }
        }
        return true;
    }
}
