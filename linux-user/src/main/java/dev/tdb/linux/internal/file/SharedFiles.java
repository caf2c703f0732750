package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.LinkedHashMap;
import java.util.Map;

/** What all processes of a system share. */
public final class SharedFiles implements Copyable<SharedFiles> {
    private final FileSystem system;
    private final Map<String, OpenFile> named = new LinkedHashMap<>();
    private FileLocks locks = new FileLocks();
    private FileSignals signals = new FileSignals();
    private Mappings mappings;
    private long serial = 100;

    SharedFiles(FileSystem system) {
        this.system = system;
        this.mappings = new Mappings(system);
    }

    public FileSystem system() {
        return system;
    }

    public boolean has(Quirk quirk) {
        return system.quirks().has(quirk);
    }

    public FileSignals signals() {
        return signals;
    }

    public FileLocks locks() {
        return locks;
    }

    /** Open files that others can find by a name: bound Unix sockets and pseudoterminals. */
    public Map<String, OpenFile> named() {
        return named;
    }

    long nextSerial() {
        return ++serial;
    }

    Mappings mappings() {
        return mappings;
    }

    @Override
    public SharedFiles copy(Copier copier) {
        SharedFiles copy = copier.register(this, new SharedFiles(system));
        copy.serial = serial;
        copy.signals = copier.copy(signals);
        copy.locks = locks.copy();
        copy.mappings = copier.copy(mappings);
        named.forEach((name, file) -> copy.named.put(name, copier.copy(file)));
        return copy;
    }
}
