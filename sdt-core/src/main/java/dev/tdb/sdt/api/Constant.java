package dev.tdb.sdt.api;

/** A value known at translation time. */
public record Constant(long value) implements Operand {
    // Written out, because linking a record's own costs tens of milliseconds at start-up.
    @Override
    public boolean equals(Object other) {
        return other instanceof Constant that && value == that.value;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(value);
    }
}
