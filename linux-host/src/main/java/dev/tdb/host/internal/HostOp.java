package dev.tdb.host.internal;

/** What can be asked of a host. Recordings store the name, but format 1 the ordinal, so new constants go at the end. */
public enum HostOp {
    ARRIVAL(Family.SYSTEM),
    CLOCK(Family.SYSTEM, Effect.NONE),
    RANDOM(Family.SYSTEM, Effect.NONE),
    IDENTITY(Family.SYSTEM, Effect.NONE),
    INHERITED(Family.SYSTEM),
    OPEN(Family.PATH),
    STATUS(Family.PATH, Effect.NONE),
    LIST(Family.PATH, Effect.NONE),
    READ_LINK(Family.PATH, Effect.NONE),
    REAL_PATH(Family.PATH, Effect.NONE),
    ACCESS(Family.PATH, Effect.NONE),
    SPACE(Family.PATH, Effect.NONE),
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
    READ_AT(Family.HANDLE, Effect.NONE),
    WRITE_AT(Family.HANDLE),
    CONTENT(Family.HANDLE, Effect.NONE),
    SEEK(Family.HANDLE),
    SIZE(Family.HANDLE, Effect.NONE),
    STATUS_OF(Family.HANDLE, Effect.NONE),
    PATH_OF(Family.HANDLE, Effect.NONE),
    TRUNCATE(Family.HANDLE),
    SYNC(Family.HANDLE),
    LOCK(Family.HANDLE),
    READY(Family.HANDLE, Effect.NONE),
    AVAILABLE(Family.HANDLE, Effect.NONE),
    GET_TERMINAL(Family.HANDLE, Effect.NONE),
    SET_TERMINAL(Family.HANDLE),
    GET_WINDOW(Family.HANDLE, Effect.NONE),
    SET_WINDOW(Family.HANDLE),
    SOCKET(Family.SOCKET),
    BIND(Family.SOCKET),
    LISTEN(Family.SOCKET),
    ACCEPT(Family.SOCKET),
    CONNECT(Family.SOCKET),
    SEND(Family.SOCKET),
    RECEIVE(Family.SOCKET),
    SHUTDOWN(Family.SOCKET),
    SOCKET_NAME(Family.SOCKET, Effect.NONE),
    SOCKET_ERROR(Family.SOCKET),
    SOCKET_OPTION(Family.SOCKET),
    SPAWN(Family.PROGRAM),
    PROGRAM_STATUS(Family.PROGRAM),
    SIGNAL(Family.PROGRAM),
    OBSERVE(Family.SYSTEM, Effect.NONE),
    SYNC_ALL(Family.SYSTEM),
    SIGNALS_SENT(Family.SYSTEM),
    SIGNAL_ACTION(Family.SYSTEM),
    MAKE_NODE(Family.PATH),
    ATTRIBUTE(Family.PATH, Effect.NONE),
    SET_ATTRIBUTE(Family.PATH),
    WATCH(Family.PATH),
    UNWATCH(Family.HANDLE),
    PEEK(Family.HANDLE, Effect.NONE),
    ALLOCATE(Family.HANDLE),
    TEST_LOCK(Family.HANDLE, Effect.NONE),
    SET_FLAGS(Family.HANDLE),
    FILE_CONTROL(Family.HANDLE),
    CONTROL(Family.HANDLE),
    PIPE(Family.CHANNEL),
    PSEUDOTERMINAL(Family.CHANNEL),
    MEMORY_FILE(Family.CHANNEL),
    WATCHER(Family.CHANNEL),
    START(Family.PROGRAM),
    PROGRAM_CHANGE(Family.PROGRAM),
    MAP(Family.MAPPING),
    UNMAP(Family.MAPPING),
    READ_PAGE(Family.MAPPING, Effect.NONE),
    STORE(Family.MAPPING),
    OPEN_SOCKET(Family.SOCKET),
    SOCKET_PAIR(Family.SOCKET),
    BIND_TO(Family.SOCKET),
    CONNECT_TO(Family.SOCKET),
    SEND_PARCEL(Family.SOCKET),
    RECEIVE_PARCEL(Family.SOCKET),
    SOCKET_ADDRESS(Family.SOCKET, Effect.NONE),
    GET_OPTION(Family.SOCKET, Effect.NONE),
    SET_OPTION(Family.SOCKET),
    INTERFACES(Family.SOCKET, Effect.NONE);

    /** What an operation acts on. */
    public enum Family {
        SYSTEM,
        PATH,
        HANDLE,
        MAPPING,
        CHANNEL,
        SOCKET,
        PROGRAM
    }

    /** Whether an operation can change anything outside. */
    private enum Effect {
        NONE,
        SOME
    }

    private final Family family;
    private final Effect effect;

    HostOp(Family family) {
        this(family, Effect.SOME);
    }

    HostOp(Family family, Effect effect) {
        this.family = family;
        this.effect = effect;
    }

    /** Whether it only asks, so that a replay may leave it out, repeat it or move it within its moment. */
    public boolean isQuestion() {
        return effect == Effect.NONE;
    }

    public Family family() {
        return family;
    }
}
