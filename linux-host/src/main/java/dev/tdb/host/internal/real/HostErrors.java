package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.BindException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.Pipe;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Recovers the errno behind an exception, which the JDK gives only as its class or as the C library's message. */
final class HostErrors {
    /** Each errno with the start of its message. A message that starts with another comes before it. */
    private static final String MESSAGES = "EPERM=Operation not permitted;ENOENT=No such file;EIO=Input/output;"
            + "ENXIO=No such device or address;ENODEV=No such device;E2BIG=Argument list;ENOEXEC=Exec format;"
            + "EBADF=Bad file descriptor;EAGAIN=Resource temporarily;ENOMEM=Cannot allocate;EACCES=Permission denied;"
            + "EBUSY=Device or resource busy;EEXIST=File exists;EXDEV=Invalid cross-device;ENOTDIR=Not a directory;"
            + "EISDIR=Is a directory;EINVAL=Invalid argument;ENFILE=Too many open files in;EMFILE=Too many open files;"
            + "ENOTTY=Inappropriate ioctl;ETXTBSY=Text file busy;EFBIG=File too large;ENOSPC=No space left;"
            + "ESPIPE=Illegal seek;EROFS=Read-only file;EMLINK=Too many links;EPIPE=Broken pipe;"
            + "ENAMETOOLONG=File name too long;ENOLCK=No locks;ENOSYS=Function not implemented;"
            + "ENOTEMPTY=Directory not empty;ELOOP=Too many levels;EOVERFLOW=Value too large;EDQUOT=Disk quota;"
            + "ESTALE=Stale file;EOPNOTSUPP=Operation not supported;EMSGSIZE=Message too long;"
            + "EAFNOSUPPORT=Address family not;EADDRINUSE=Address already in use;EADDRNOTAVAIL=Cannot assign;"
            + "ENETDOWN=Network is down;ENETUNREACH=Network is unreachable;ECONNABORTED=Software caused;"
            + "ECONNRESET=Connection reset;ENOBUFS=No buffer space;ENOTCONN=Transport endpoint is not;"
            + "ETIMEDOUT=Connection timed out;ECONNREFUSED=Connection refused;EHOSTUNREACH=No route to host;"
            + "EPROTOTYPE=Protocol wrong type;ENOPROTOOPT=Protocol not available;ENAMETOOLONG=Unix domain path too";

    /** From this version on the JDK may report ENOTDIR as a missing file. */
    private static final int BLURS_NOT_A_FOLDER = 25;

    @FunctionalInterface
    private interface Failing {
        void run() throws IOException;
    }

    private final Map<String, Errno> known = new LinkedHashMap<>();
    private boolean learned;

    synchronized Errno errno(IOException e) {
        if (e instanceof NoSuchFileException missing) {
            return Runtime.version().feature() >= BLURS_NOT_A_FOLDER && passesThroughFile(missing.getFile())
                    ? Errno.ENOTDIR
                    : Errno.ENOENT;
        }
        Errno errno = byClass(e);
        if (errno == null) {
            errno = byMessage(reason(e));
        }
        if (errno == null && !learned) {
            learnTranslations();
            errno = byMessage(reason(e));
        }
        return errno != null ? errno : byFamily(e);
    }

    private static @Nullable Errno byClass(IOException e) {
        if (e instanceof AccessDeniedException denied && denied.getReason() == null) {
            return Errno.EACCES;
        } else if (e instanceof FileAlreadyExistsException) {
            return Errno.EEXIST;
        } else if (e instanceof NotDirectoryException) {
            return Errno.ENOTDIR;
        } else if (e instanceof DirectoryNotEmptyException) {
            return Errno.ENOTEMPTY;
        } else if (e instanceof NotLinkException) {
            return Errno.EINVAL;
        } else if (e instanceof AtomicMoveNotSupportedException) {
            return Errno.EXDEV;
        }
        return e instanceof ClosedChannelException ? Errno.EPIPE : null;
    }

    private static Errno byFamily(IOException e) {
        if (e instanceof ConnectException || e instanceof PortUnreachableException) {
            return Errno.ECONNREFUSED;
        } else if (e instanceof BindException) {
            return Errno.EADDRINUSE;
        } else if (e instanceof NoRouteToHostException) {
            return Errno.EHOSTUNREACH;
        }
        return e instanceof AccessDeniedException ? Errno.EACCES : Errno.EIO;
    }

    private @Nullable Errno byMessage(String reason) {
        if (known.isEmpty()) {
            for (String pair : MESSAGES.split(";", -1)) {
                int equals = pair.indexOf('=');
                known.put(pair.substring(equals + 1), Errno.valueOf(pair.substring(0, equals)));
            }
        }
        for (Map.Entry<String, Errno> message : known.entrySet()) {
            if (reason.startsWith(message.getKey())) {
                return message.getValue();
            }
        }
        return null;
    }

    /** The C library speaks the user's language, so learn its words for the usual errors by making harmless ones. */
    private void learnTranslations() {
        learned = true;
        learn(Errno.ENOENT, () -> new FileInputStream("/dev/fd/none").close());
        learn(Errno.ENOTDIR, () -> FileChannel.open(Path.of("/dev/null/x")).close());
        learn(
                Errno.EISDIR,
                () -> Files.newByteChannel(Path.of("/"), StandardOpenOption.WRITE)
                        .close());
        learn(Errno.ENAMETOOLONG, () -> Files.size(Path.of("/" + "x".repeat(5000))));
        learn(Errno.ELOOP, () -> Files.size(Path.of("/proc/self/root".repeat(50))));
        learn(Errno.ENOSPC, () -> Files.write(Path.of("/dev/full"), new byte[1], StandardOpenOption.WRITE));
        learn(Errno.EPIPE, () -> {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
        });
    }

    private void learn(Errno errno, Failing action) {
        try {
            action.run();
        } catch (IOException e) {
            if (!reason(e).isEmpty()) {
                known.putIfAbsent(reason(e), errno);
            }
        }
    }

    private static String reason(IOException e) {
        String text = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
        if (text != null && e instanceof FileNotFoundException) {
            return text.substring(text.lastIndexOf('(') + 1);
        }
        return text == null ? "" : text;
    }

    private static boolean passesThroughFile(@Nullable String path) {
        File parent = path == null ? null : new File(path).getParentFile();
        while (parent != null && !parent.exists()) {
            parent = parent.getParentFile();
        }
        return parent != null && !parent.isDirectory();
    }
}
