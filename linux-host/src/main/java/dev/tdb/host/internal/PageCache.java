package dev.tdb.host.internal;

import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the guest's copies of mapped pages in step with their files.
 *
 * <p>The bytes that the guest has changed are <em>flushed</em> before any request that could tell the outside
 * something. An <em>epoch</em> begins after a call that made such a request, and at each arrival. A page is compared
 * with its file when it is first touched in an epoch. Files with only private mappings have longer epochs.
 */
public final class PageCache {
    /** All that a checkpoint needs of the cache. */
    public static final class Saved {
        private static final int STATE_BYTES = 8;

        private final List<CachedFile.State> files = new ArrayList<>();
        private final long serial;
        private final long sharedEpoch;
        private final long privateEpoch;
        private final boolean sharedDue;

        private Saved(long serial, long sharedEpoch, long privateEpoch, boolean sharedDue) {
            this.serial = serial;
            this.sharedEpoch = sharedEpoch;
            this.privateEpoch = privateEpoch;
            this.sharedDue = sharedDue;
        }

        /** About what dropping this would free: a page for each that has changed by the newer one. */
        public long bytesNotIn(@Nullable Saved newer) {
            long bytes = 0;
            for (CachedFile.State file : (newer == null ? this : newer).files) {
                for (CachedPage.State page : file.pages()) {
                    bytes += STATE_BYTES + (page.born() > serial ? GuestMemory.PAGE_SIZE : 0);
                }
            }
            return bytes;
        }
    }

    /** Stores to no more words than this may be a flag that announces the others, and so are flushed after them. */
    private static final int FLAG_WORDS = 8;

    private static final int MAX_SPARES = 8192;

    private final Journal journal;
    private final PageVersions versions;
    private final Ticker ticker;
    private final byte[] scratch = new byte[GuestMemory.PAGE_SIZE];
    private final Map<FileId, CachedFile> files = new HashMap<>();
    private final List<CachedPage> dirty = new ArrayList<>();

    /** Arrays for twins. New ones would live just long enough to be costly to the collector. */
    private final List<byte[]> spares = new ArrayList<>();
    /** The files that this call has mapped or changed. */
    private final SequencedSet<CachedFile> changed = new LinkedHashSet<>();

    private Set<CachedPage> checkedShared = new LinkedHashSet<>();
    private Set<CachedPage> checkedPrivate = new LinkedHashSet<>();
    private long sharedEpoch;
    private long privateEpoch;
    private long serial;
    private int lastWork;
    private boolean live;
    private boolean sharedDue;
    private boolean privateDue;

    PageCache(Journal journal) {
        this.journal = journal;
        this.versions = new PageVersions(journal);
        this.ticker = new Ticker(journal.host().doorbell());
        journal.setCache(this);
    }

    /** Says whether the transitions that follow are made for the first time. Only then is the host asked or told. */
    public void setLive(boolean nowLive) {
        live = nowLive;
    }

    /**
     * What backs a new mapping. The handle serves all mappings of the file from now on, so it must stay open until
     * {@link #release}, and be able to write if the one before was.
     */
    public Backing map(FileId id, int handle, String path, long offset, long length, boolean shared) {
        CachedFile file = files.get(id);
        if (file == null) {
            file = new CachedFile(this, id, path, journal.now());
            files.put(id, file);
        } else {
            privateDue |= !file.isShared();
            sharedDue = true;
        }
        Backing view = file.view(handle, shared);
        grown(file, offset, length);
        changed.add(file);
        return view;
    }

    /** Notes that a mapping of a file now has this range too. */
    public void grown(CachedFile file, long offset, long length) {
        if (isRemembering()) {
            versions.mapped(file, offset, length);
        }
    }

    /** Ends the last mapping of a file. */
    public void release(FileId id) {
        flush();
        CachedFile file = files.remove(id);
        if (file != null) {
            changed.remove(file);
            if (file.isShared() && isLive()) {
                journal.performUnlogged(Request.of(HostOp.UNMAP, file.handle()));
            }
            for (CachedPage page : file.pages()) {
                forget(page);
            }
            if (isRemembering()) {
                versions.unmapped(file);
            }
        }
    }

    /** Call before a range of a file is changed through a handle. It may start {@link OutsideHandles#AT_END}. */
    public void changing(FileId id, int handle, long start, long end) {
        if (isRemembering() && start != OutsideHandles.AT_END) {
            versions.preserve(id, files.get(id), handle, start, end);
        }
        changed(id, start, end);
    }

    /** Call when a range of a file has been changed in a way that could not be foreseen. */
    public void changed(FileId id, long start, long end) {
        if (isRemembering()) {
            versions.outdate(id, start, end);
        }
        CachedFile file = files.isEmpty() ? null : files.get(id);
        if (file != null) {
            privateDue |= !file.isShared();
            sharedDue = true;
            changed.add(file);
        }
    }

    /** Call at the end of each transition in the kernel. */
    public void settle() {
        if (sharedDue || !changed.isEmpty()) {
            beginEpoch();
        }
    }

    /** Call at each arrival. If it tells of input or of a host program's end, private mappings look again too. */
    public void arrived(boolean readiness) {
        if (!files.isEmpty()) {
            sharedDue = true;
            privateDue |= readiness;
            beginEpoch();
        }
    }

    /** Call when the guest stops for a debugger or goes on, so that the user and the guest see each other's writes. */
    public void pause(boolean nowLive) {
        live = nowLive;
        if (live && !checkedShared.isEmpty()) {
            if (sharedEpoch != journal.now() || !dirty.isEmpty()) {
                journal.note(journal.now(), "");
            }
            arrived(false);
        }
    }

    public Saved save() {
        Saved saved = new Saved(++serial, sharedEpoch, privateEpoch, sharedDue);
        for (CachedFile file : files.values()) {
            saved.files.add(file.save(serial));
        }
        return saved;
    }

    /** Call after the journal has gone to the same checkpoint. */
    public void restore(Saved saved) {
        live = false;
        sharedDue = saved.sharedDue;
        privateDue = false;
        sharedEpoch = saved.sharedEpoch;
        privateEpoch = saved.privateEpoch;
        files.clear();
        dirty.clear();
        changed.clear();
        checkedShared = new LinkedHashSet<>();
        checkedPrivate = new LinkedHashSet<>();
        for (CachedFile.State state : saved.files) {
            files.put(state.file().id(), state.file());
            state.file().restore(state);
        }
    }

    void close() {
        ticker.close();
    }

    /** The guest is about to make a request by which it may tell the outside something, or learn something. */
    void reaching() {
        if (!files.isEmpty()) {
            sharedDue = true;
            flush();
        }
    }

    /** The past has been changed, and files with it. */
    void branched() {
        live = true;
        if (!files.isEmpty()) {
            journal.noteReadiness();
            arrived(true);
        }
    }

    /** A recording has shown a version, which may belong to an epoch that has begun. */
    void learned(PageVersion version) {
        CachedFile file = files.get(version.file());
        CachedPage page = file == null ? null : file.find(version.offset());
        if (page != null) {
            page.catchUp();
        }
    }

    /** In a replay the file has had these stores, so the pages only become clean. */
    void flush() {
        if (dirty.isEmpty()) {
            return;
        }
        List<CachedFile> flagged = new ArrayList<>();
        List<Stores> flags = new ArrayList<>();
        for (CachedPage page : dirty) {
            Stores stores = page.takeStores(isLive());
            if (stores != null && stores.words() > FLAG_WORDS) {
                page.file().write(stores);
            } else if (stores != null) {
                flagged.add(page.file());
                flags.add(stores);
            }
        }
        dirty.clear();
        for (int i = 0; i < flags.size(); i++) {
            flagged.get(i).write(flags.get(i));
        }
    }

    Journal journal() {
        return journal;
    }

    PageVersions versions() {
        return versions;
    }

    /** Room for one page, until the next use. */
    byte[] scratch() {
        return scratch;
    }

    byte[] takeSpare() {
        return spares.isEmpty() ? new byte[GuestMemory.PAGE_SIZE] : spares.removeLast();
    }

    void giveBack(byte[] spare) {
        if (spares.size() < MAX_SPARES) {
            spares.add(spare);
        }
    }

    boolean isLive() {
        return live && !journal.isAside();
    }

    long epoch(boolean shared) {
        return shared ? sharedEpoch : privateEpoch;
    }

    /** The earliest moment whose versions a page can still want, if there is no going back. */
    long oldestEpoch(FileId id) {
        CachedFile file = files.get(id);
        return file == null ? journal.now() : file.epoch();
    }

    void noteChecked(CachedPage page) {
        (page.file().isShared() ? checkedShared : checkedPrivate).add(page);
    }

    /** A guest that uses a shared page may go on doing so without a call. */
    void noteUse(CachedPage page) {
        if (page.file().isShared() && !journal.isRecorded()) {
            ticker.arm(lastWork);
        }
    }

    void noteDirty(CachedPage page) {
        dirty.add(page);
        noteUse(page);
    }

    void forget(CachedPage page) {
        if (!checkedPrivate.remove(page)) {
            checkedShared.remove(page);
        }
    }

    private boolean isRemembering() {
        return journal.remembers() && isLive();
    }

    private void beginEpoch() {
        flush();
        Set<CachedPage> endedShared = Set.of();
        Set<CachedPage> endedPrivate = Set.of();
        if (sharedDue) {
            sharedEpoch = journal.now();
            endedShared = checkedShared.isEmpty() ? endedShared : checkedShared;
            checkedShared = endedShared.isEmpty() ? checkedShared : new LinkedHashSet<>();
            lastWork = endedShared.size();
        }
        if (privateDue) {
            privateEpoch = journal.now();
            endedPrivate = checkedPrivate;
            checkedPrivate = new LinkedHashSet<>();
        }
        sharedDue = false;
        privateDue = false;
        while (!changed.isEmpty()) {
            CachedFile file = changed.removeLast();
            if (isRemembering()) {
                versions.update(file);
            }
        }
        close(endedShared);
        close(endedPrivate);
    }

    private static void close(Set<CachedPage> pages) {
        if (!pages.isEmpty()) {
            for (CachedPage page : pages) {
                page.close();
            }
        }
    }
}
