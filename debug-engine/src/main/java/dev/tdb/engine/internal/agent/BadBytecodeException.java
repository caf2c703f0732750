package dev.tdb.engine.internal.agent;

/** Agent bytecode that is malformed, or that might never end. */
public final class BadBytecodeException extends Exception {
    private static final long serialVersionUID = 1L;

    BadBytecodeException(int offset, String problem) {
        super("agent bytecode at offset " + offset + ": " + problem);
    }
}
