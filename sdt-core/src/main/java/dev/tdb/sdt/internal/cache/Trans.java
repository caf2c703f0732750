package dev.tdb.sdt.internal.cache;

/** The translated code that an operation applies to. */
public interface Trans {
    /** The translated locations at which the next guest instruction may begin, after the op at {@code t}. */
    int[] successors(int t);

    /** The guest address that the trampoline at {@code t} leads to, or {@link CacheObserver#REGISTER}. */
    long target(int t);
}
