package dev.tdb.sdt.internal.cache;

/** The fragment cache, as the debug engine and reports use it. */
public interface CacheAccess {
    /** Empties the cache. */
    void flush();
}
