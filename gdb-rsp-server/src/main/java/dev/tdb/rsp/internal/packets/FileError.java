package dev.tdb.rsp.internal.packets;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;

/** The errors of {@code vFile}, by gdb's own numbers. Java names most of them only by the C library's words. */
enum FileError {
    EPERM(1, "Operation not permitted"),
    ENOENT(2, "No such file"),
    EIO(5, "Input/output error"),
    EBADF(9, "Bad file descriptor"),
    EACCES(13, "Permission denied"),
    EBUSY(16, "Device or resource busy"),
    EEXIST(17, "File exists"),
    ENODEV(19, "No such device"),
    ENOTDIR(20, "Not a directory"),
    EISDIR(21, "Is a directory"),
    EINVAL(22, "Invalid argument"),
    ENFILE(23, "Too many open files in system"),
    EMFILE(24, "Too many open files"),
    EFBIG(27, "File too large"),
    ENOSPC(28, "No space left"),
    ESPIPE(29, "Illegal seek"),
    EROFS(30, "Read-only file system"),
    ENAMETOOLONG(91, "File name too long"),
    EUNKNOWN(9999, "");

    private final int number;
    private final String words;

    FileError(int number, String words) {
        this.number = number;
        this.words = words;
    }

    static FileError of(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return ENOENT;
        } else if (failure instanceof AccessDeniedException) {
            return EACCES;
        } else if (failure instanceof FileAlreadyExistsException) {
            return EEXIST;
        } else if (failure instanceof NotDirectoryException) {
            return ENOTDIR;
        } else if (failure instanceof NotLinkException) {
            return EINVAL;
        }
        // The whole message would hold the file's name too.
        String reason = failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
        for (FileError error : values()) {
            if (String.valueOf(reason).contains(error.words)) {
                return error;
            }
        }
        return EUNKNOWN;
    }

    IOException exception() {
        return new IOException(words);
    }

    String reply() {
        return "F-1," + Integer.toHexString(number);
    }
}
