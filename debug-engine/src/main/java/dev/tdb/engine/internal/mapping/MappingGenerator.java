package dev.tdb.engine.internal.mapping;

import dev.tdb.sdt.internal.cache.CacheObserver;
import dev.tdb.sdt.internal.cache.Trans;

/** Turns the translator's operations into mappings, by the algorithms of the paper's section 4.1.2. */
public final class MappingGenerator {
    private final MappingRepository repository;

    public MappingGenerator(MappingRepository repository) {
        this.repository = repository;
    }

    public void regular(long u, int t) {
        repository.addUntranslatedToTranslated(u, t);
    }

    public void delete(long u, int t) {
        repository.addDeleted(u, t);
    }

    public void many(int t, Trans code) {
        repository.addTranslatedToTranslated(t, code.successors(t));
    }

    public void flush(int t) {
        repository.remove(t);
    }

    public void flushAll() {
        repository.clear();
    }

    public void trampoline(int t1, int t2, Trans code) {
        if (t1 != CacheObserver.NONE) {
            repository.addTranslatedToUntranslated(t1, code.target(t1));
        }
        if (t2 != CacheObserver.NONE) {
            repository.addTranslatedToUntranslated(t2, code.target(t2));
        }
    }
}
