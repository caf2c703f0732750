package dev.tdb.sdt.internal.memory;

import java.util.function.BooleanSupplier;

/**
 * What decides whether a change to a watched range is a hit.
 *
 * @param condition the watch's condition
 * @param before whether it sees memory as it was before the change
 */
public record Judge(BooleanSupplier condition, boolean before) {
    // Written out, because linking a record's own costs tens of milliseconds.
    @Override
    public boolean equals(Object other) {
        return other instanceof Judge that && condition.equals(that.condition) && before == that.before;
    }

    @Override
    public int hashCode() {
        return condition.hashCode();
    }
}
