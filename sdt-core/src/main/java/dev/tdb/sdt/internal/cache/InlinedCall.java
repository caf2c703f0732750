package dev.tdb.sdt.internal.cache;

/**
 * The start of a callee within its caller's fragment.
 *
 * @param callee where its heat is counted
 * @param exit the way to it, once it is worth compiling
 */
public record InlinedCall(Entry callee, Exit exit) {
    @Override
    public String toString() {
        return exit.toString();
    }
}
