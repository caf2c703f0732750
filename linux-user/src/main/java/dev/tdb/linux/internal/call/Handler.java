package dev.tdb.linux.internal.call;

/** The family that serves a call: {@code TRANSFER} is the class {@code TransferCalls}, and so on. */
public enum Handler {
    TRANSFER,
    COPY,
    DESCRIPTOR,
    STATUS,
    ATTRIBUTE,
    NAME,
    EVENT,
    SOCKET,
    MEMORY,
    CLONE,
    EXEC,
    WAIT,
    FUTEX,
    PROCESS_ACCESS,
    SESSION,
    IDENTITY,
    CAPABILITY,
    SIGNAL,
    KILL,
    CLOCK,
    TIMER,
    RESOURCE,
    SCHEDULING,
    MACHINE,
    SETTING,
    IPC,
    SHARED_MEMORY,
    SEMAPHORE,
    TYPED_QUEUE,
    POSIX_QUEUE,
    /** Only some ABIs have the call, and each serves it itself. */
    ABI,
    /** The call fails with ENOSYS. Its row is there for traces and policies. */
    NONE
}
