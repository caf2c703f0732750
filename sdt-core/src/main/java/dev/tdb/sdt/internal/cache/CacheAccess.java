package dev.tdb.sdt.internal.cache;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fragment cache, as the debug engine and reports use it. */
public interface CacheAccess {
    /** Empties the cache, and from then on reports to a debugger. */
    void attach(CacheObserver observer);

    /** Empties the cache, and reports no more. */
    void detach();

    @Nullable
    CacheObserver observer();

    /** Patches a trap over the op at a translated location. Traps nest, and go when their fragment is flushed. */
    void insertTrap(int location);

    void removeTrap(int location);

    /** Empties the cache. */
    void flush();

    /** What is in the cache, in address order. */
    List<Fragment> fragments();

    long usedBytes();

    Statistics statistics();
}
