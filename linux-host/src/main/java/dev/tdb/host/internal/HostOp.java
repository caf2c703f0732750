package dev.tdb.host.internal;

/** What can be asked of a host. Recordings store the ordinal, so new constants go at the end. */
public enum HostOp {
    ARRIVAL(Family.SYSTEM),
    CLOCK(Family.SYSTEM),
    RANDOM(Family.SYSTEM),
    IDENTITY(Family.SYSTEM),
    INHERITED(Family.SYSTEM),
    OPEN(Family.PATH),
    STATUS(Family.PATH),
    LIST(Family.PATH),
    READ_LINK(Family.PATH),
    REAL_PATH(Family.PATH),
    ACCESS(Family.PATH),
    SPACE(Family.PATH),
    MAKE_FOLDER(Family.PATH),
    MAKE_FIFO(Family.PATH),
    REMOVE(Family.PATH),
    RENAME(Family.PATH),
    LINK(Family.PATH),
    SYMLINK(Family.PATH),
    SET_MODE(Family.PATH),
    SET_OWNER(Family.PATH),
    SET_TIMES(Family.PATH),
    CLOSE(Family.HANDLE),
    READ(Family.HANDLE),
    WRITE(Family.HANDLE),
    READ_AT(Family.HANDLE),
    WRITE_AT(Family.HANDLE),
    CONTENT(Family.HANDLE),
    SEEK(Family.HANDLE),
    SIZE(Family.HANDLE),
    STATUS_OF(Family.HANDLE),
    PATH_OF(Family.HANDLE),
    TRUNCATE(Family.HANDLE),
    SYNC(Family.HANDLE),
    LOCK(Family.HANDLE),
    READY(Family.HANDLE),
    AVAILABLE(Family.HANDLE),
    GET_TERMINAL(Family.HANDLE),
    SET_TERMINAL(Family.HANDLE),
    GET_WINDOW(Family.HANDLE),
    SET_WINDOW(Family.HANDLE),
    SOCKET(Family.SOCKET),
    BIND(Family.SOCKET),
    LISTEN(Family.SOCKET),
    ACCEPT(Family.SOCKET),
    CONNECT(Family.SOCKET),
    SEND(Family.SOCKET),
    RECEIVE(Family.SOCKET),
    SHUTDOWN(Family.SOCKET),
    SOCKET_NAME(Family.SOCKET),
    SOCKET_ERROR(Family.SOCKET),
    SOCKET_OPTION(Family.SOCKET),
    SPAWN(Family.PROGRAM),
    PROGRAM_STATUS(Family.PROGRAM),
    SIGNAL(Family.PROGRAM),
    OBSERVE(Family.SYSTEM);

    /** What an operation acts on. */
    public enum Family {
        SYSTEM,
        PATH,
        HANDLE,
        SOCKET,
        PROGRAM
    }

    private final Family family;

    HostOp(Family family) {
        this.family = family;
    }

    public Family family() {
        return family;
    }
}
