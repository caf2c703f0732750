package dev.tdb.rsp.internal.packets;

/** A request that is malformed or cannot be met. gdb gets an error reply, and the message goes to the log. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refusal(String reason) {
        super(reason, null, false, false);
    }
}
