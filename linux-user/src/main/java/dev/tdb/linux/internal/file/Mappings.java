package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.CachedFile;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.PageCache;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that any process maps. Each stays open until its last area goes; the {@link PageCache} has its pages. */
public final class Mappings implements Copyable<Mappings> {
    private final FileSystem system;
    private final Map<FileId, OpenFile> held = new LinkedHashMap<>();
    /** In place of those, under {@link Quirk#MAPPINGS_ARE_COPIES}. */
    private final Map<FileId, CopiedFile> copies = new LinkedHashMap<>();
    /** The open file that was last mapped, which need not be asked about again. */
    private long lastSerial = -1;

    private String lastName = "";

    Mappings(FileSystem system) {
        this.system = system;
    }

    public FileMapping map(OpenFile open, FileMapping.Wish wish) {
        boolean mayWrite = !wish.shared() || OpenFlags.writes(open.flags());
        if (!OpenFlags.reads(open.flags()) || (wish.writable() && !mayWrite)) {
            throw Errno.EACCES.exception();
        }
        if (open instanceof StreamFile stream && stream.isZeros()) {
            Backing zeros = wish.shared() ? new SharedMemory(Backing.ZEROS) : Backing.ZEROS;
            return new FileMapping(zeros, "", stream.id(), mayWrite);
        }
        if (!(open instanceof HostBackedFile file)
                || (open instanceof StreamFile stream && stream.type() != FileStatus.REGULAR)) {
            throw Errno.ENODEV.exception();
        }
        if (system.quirks().has(Quirk.MAPPINGS_ARE_COPIES)) {
            return new FileMapping(copyOf(file, wish), file.name(), file.id(), mayWrite);
        }
        mayWrite &= !(wish.shared() && file instanceof MemoryFile sealable && !sealable.isWritable());
        boolean stores = wish.shared() && mayWrite;
        if (stores || file.serial() != lastSerial) {
            mayWrite &= system.outside()
                    .mappings()
                    .prepare(file.handle(), wish.offset(), wish.length(), wish.shared(), stores);
        }
        if (wish.writable() && !mayWrite) {
            throw Errno.EPERM.exception();
        }
        if (file.serial() != lastSerial) {
            lastName = file.name();
            lastSerial = file.serial();
        }
        Content image = !wish.shared() && wish.library() ? file.image() : null;
        if (image != null) {
            return new FileMapping(new ContentBacking(image, 0), lastName, file.id(), true);
        }
        int handle = hold(file).handle();
        Backing pages = cache().map(file.id(), handle, lastName, wish.offset(), wish.length(), wish.shared());
        return new FileMapping(pages, lastName, file.id(), mayWrite);
    }

    /** Lets go of a file unless it still has an area. */
    public void unmapped(CachedFile file) {
        if (held.containsKey(file.id()) && areasOf(file.id()).isEmpty()) {
            release(file.id());
        }
    }

    /** Lets go of every file that has no area. */
    public void sweep() {
        if (held.isEmpty()) {
            return;
        }
        Map<FileId, OpenFile> unused = new LinkedHashMap<>(held);
        for (int pid : system.processes().pids()) {
            for (Area area : areasOf(pid)) {
                CachedFile file = CachedFile.behind(area.backing());
                if (file != null) {
                    unused.remove(file.id());
                }
            }
        }
        for (FileId id : unused.keySet()) {
            release(id);
        }
    }

    /** Writes back the copies, and forgets those that nobody maps any more. */
    public void syncCopies() {
        for (Map.Entry<FileId, CopiedFile> entry : List.copyOf(copies.entrySet())) {
            CopiedFile copy = entry.getValue();
            copy.writeBack();
            if (areasOf(entry.getKey()).isEmpty()) {
                copies.remove(entry.getKey());
                copy.release();
            }
        }
    }

    /** The areas of all processes that map a file. */
    public List<Area> areasOf(FileId id) {
        CopiedFile copy = copyOf(id);
        List<Area> found = new ArrayList<>();
        for (int pid : system.processes().pids()) {
            for (Area area : areasOf(pid)) {
                CachedFile file = CachedFile.behind(area.backing());
                if (file != null
                        ? file.id().equals(id)
                        : copy != null && area.backing().equals(copy.memory())) {
                    found.add(area);
                }
            }
        }
        return found;
    }

    /** Tells a file's mappings that it has been cut or extended. */
    void resized(FileId id, long size) {
        cache().changed(id, size, Long.MAX_VALUE);
        CopiedFile copy = copyOf(id);
        if (copy != null) {
            copy.resize(size);
        }
    }

    @Nullable
    CopiedFile copyOf(FileId id) {
        return copies.isEmpty() ? null : copies.get(id);
    }

    @Override
    public Mappings copy(Copier copier) {
        Mappings copy = copier.register(this, new Mappings(system));
        held.forEach((id, file) -> copy.held.put(id, copier.copy(file)));
        copies.forEach((id, file) -> copy.copies.put(id, copier.copy(file)));
        copy.lastSerial = lastSerial;
        copy.lastName = lastName;
        return copy;
    }

    /** The open file that serves all mappings of this one: the first that can write, or else the first. */
    private OpenFile hold(HostBackedFile file) {
        OpenFile before = held.get(file.id());
        if (before != null && (OpenFlags.writes(before.flags()) || !OpenFlags.writes(file.flags()))) {
            return before;
        }
        held.put(file.id(), file.retain());
        if (before != null) {
            before.release();
        }
        return file;
    }

    private void release(FileId id) {
        cache().release(id);
        OpenFile file = held.remove(id);
        if (file != null) {
            file.release();
        }
    }

    private Backing copyOf(HostBackedFile file, FileMapping.Wish wish) {
        CopiedFile copy = copyOf(file.id());
        if (wish.shared()) {
            if (wish.writable() && file instanceof MemoryFile sealable) {
                sealable.checkWritable();
            }
            copy = copy == null ? new CopiedFile(file) : copy;
            copies.put(file.id(), copy);
            copy.offer(file);
            return copy.memory();
        }
        if (copy != null) {
            copy.writeBack();
        }
        Content image = file.image();
        return image != null
                ? new ContentBacking(image, 0)
                : new ContentBacking(
                        system.outside().mappings().content(file.handle(), wish.offset(), wish.length()),
                        wish.offset());
    }

    private List<Area> areasOf(int pid) {
        ProcessView process = system.processes().find(pid);
        return process == null || process.files().hasExited()
                ? List.of()
                : process.memory().areas();
    }

    private PageCache cache() {
        return system.outside().pages();
    }
}
