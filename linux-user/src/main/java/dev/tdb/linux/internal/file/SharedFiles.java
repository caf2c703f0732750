package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.FileId;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.memory.Area;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What all processes of a system share. */
public final class SharedFiles implements Copyable<SharedFiles> {
    private final FileSystem system;
    private final Map<FileId, MappedFile> mapped = new LinkedHashMap<>();
    private final Map<String, OpenFile> named = new LinkedHashMap<>();
    private FileLocks locks = new FileLocks();
    private FileSignals signals = new FileSignals();
    private long serial = 100;

    SharedFiles(FileSystem system) {
        this.system = system;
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

    /** Writes what has changed in shared mappings to their files, and forgets the files that nobody maps any more. */
    public void syncMappings() {
        for (MappedFile file : List.copyOf(mapped.values())) {
            file.writeBack();
            if (!isMapped(file)) {
                mapped.values().remove(file);
                file.release();
            }
        }
    }

    /** Tells a file's mappings of its new size. */
    void resized(FileId id, long size) {
        MappedFile file = mapped(id);
        if (file != null) {
            file.resize(size);
        }
    }

    @Nullable
    MappedFile mapped(FileId id) {
        return mapped.isEmpty() ? null : mapped.get(id);
    }

    MappedFile mapShared(HostBackedFile file) {
        MappedFile known = mapped.get(file.id());
        if (known == null) {
            known = new MappedFile(file);
            mapped.put(file.id(), known);
        }
        known.offer(file);
        return known;
    }

    @Override
    public SharedFiles copy(Copier copier) {
        SharedFiles copy = copier.register(this, new SharedFiles(system));
        copy.serial = serial;
        copy.signals = copier.copy(signals);
        copy.locks = locks.copy();
        mapped.forEach((id, file) -> copy.mapped.put(id, copier.copy(file)));
        named.forEach((name, file) -> copy.named.put(name, copier.copy(file)));
        return copy;
    }

    private boolean isMapped(MappedFile file) {
        for (int pid : system.processes().pids()) {
            ProcessView process = system.processes().find(pid);
            for (Area area : process == null || process.files().hasExited()
                    ? List.<Area>of()
                    : process.memory().areas()) {
                if (area.backing().equals(file.memory())) {
                    return true;
                }
            }
        }
        return false;
    }
}
