package dev.tdb.sdt.api;

/** What a guest instruction does, as seen in its ops. One instruction may be in several classes. */
public enum InstructionClass {
    LOAD,
    STORE,
    /** A conditional branch. */
    BRANCH,
    /** An unconditional transfer that is neither a call nor a return. */
    JUMP,
    CALL,
    RETURN,
    /** A jump, call or return through a register. */
    INDIRECT,
    SYSTEM_CALL
}
