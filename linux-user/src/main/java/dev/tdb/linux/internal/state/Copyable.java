package dev.tdb.linux.internal.state;

/** Mutable kernel state. Immutable values need not be copyable: copies share them. */
public interface Copyable<T extends Copyable<T>> {
    /**
     * Copies this object, taking whatever mutable state it refers to through the copier. One that is part of a cycle
     * calls {@link Copier#register} first.
     */
    T copy(Copier copier);
}
