package dev.tdb.linux.internal.call;

/** What an argument of a system call is. The call table writes {@code PATH_READ_LINK} as {@code path:read_link}. */
public enum Parameter {
    INT,
    LONG,
    /** 64 bits, which are two arguments on a 32-bit ABI. */
    WIDE,
    OCTAL,
    PTR,
    STRING,
    STRINGS,
    /** Data, whose length is the next argument. */
    BYTES,
    OPEN_FLAGS,
    MAP_FLAGS,
    RIGHTS,
    SIGNAL,
    /** What {@code ioctl} is asked to do. */
    REQUEST,
    /** Flags whose {@code AT_SYMLINK_NOFOLLOW} makes the first path mean a link itself. */
    AT_FLAGS,
    /** Flags whose {@code AT_SYMLINK_FOLLOW} makes the first path mean what a link points to. */
    LINK_FLAGS,
    /** The descriptor of the folder at which the next path starts. */
    FOLDER,
    /** A descriptor whose file a policy checks. */
    FILE,
    PATH_READ,
    PATH_READ_LINK,
    PATH_CHANGE,
    PATH_CHANGE_LINK,
    /** A name that is made or removed. */
    PATH_ENTRY,
    /** A path that is read or changed, as the flags in the next argument say. */
    PATH_OPEN,
    /** A socket address that is bound. Its length is the next argument. */
    ADDRESS_ENTRY,
    /** A socket address that is connected or sent to. Its length is the next argument. */
    ADDRESS_CHANGE,
    /** A {@code msghdr} that is sent. */
    MESSAGE,
    /** An array of {@code mmsghdr} that is sent. Its length is the next argument. */
    MESSAGES;

    /** Whether it can name a file that a policy checks. */
    public boolean namesFile() {
        return compareTo(FILE) >= 0;
    }
}
