package dev.tdb.linux.internal.state;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** One deep copy. Each object is copied once, so what was shared stays shared. */
public final class Copier {
    private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>();

    @SuppressWarnings("unchecked") // An object's copy has its own type.
    public <T extends Copyable<T>> T copy(T original) {
        T copy = (T) copies.get(original);
        if (copy == null) {
            copy = original.copy(this);
            copies.put(original, copy);
        }
        return copy;
    }

    public <T extends Copyable<T>> @Nullable T copyOrNull(@Nullable T original) {
        return original == null ? null : copy(original);
    }

    /** A copy of an array of immutable values. */
    @SuppressWarnings("unchecked") // An array's copy has its own type.
    public <T> T[] copyArray(T[] original) {
        Object copy = copies.get(original);
        if (copy == null) {
            copy = original.clone();
            copies.put(original, copy);
        }
        return (T[]) copy;
    }

    /** Names an object's copy before its parts are copied, so that they may refer back to it. */
    public <T extends Copyable<T>> T register(T original, T copy) {
        copies.put(original, copy);
        return copy;
    }
}
