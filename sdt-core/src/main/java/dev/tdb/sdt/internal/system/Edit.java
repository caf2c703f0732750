package dev.tdb.sdt.internal.system;

/** A change that a debugger makes, in the context of one thread. */
public sealed interface Edit {
    int tid();

    /** Sets a register, numbered as in gdb's {@code g} packet. */
    record SetRegister(int tid, int number, long value) implements Edit {}

    /** Writes memory whatever its rights, and the registers that gdb expects to find saved there. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
    record WriteMemory(int tid, long address, byte[] bytes) implements Edit {}

    /** Replaces the signal that the thread takes when it next runs, in gdb's numbering; 0 is none. */
    record SetSignal(int tid, int signal) implements Edit {}

    /** Replaces the guest's {@code siginfo_t} for the signal that the thread has stopped to take. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
    record SetSignalInfo(int tid, byte[] info) implements Edit {}

    /** Ends the thread's process at once, with no event. */
    record Kill(int tid) implements Edit {}
}
