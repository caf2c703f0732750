package dev.tdb.host.internal;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;

import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.Frame;
import dev.tdb.sdt.internal.memory.FrameView;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file from its first mapping until its last one goes. */
public final class CachedFile implements FrameView.Owner {
    /** A file in a checkpoint. */
    record State(CachedFile file, int handle, boolean shared, CachedPage.State[] pages) {}

    private final PageCache cache;
    private final FileId id;
    private final String path;
    private final long since;
    private final FrameView sharedView = new FrameView(this, true);
    private final FrameView privateView = new FrameView(this, false);
    private final Map<Long, CachedPage> pages = new HashMap<>();
    private int handle;
    /** Whether it has had a shared mapping. */
    private boolean shared;
    /** Whether the host has refused stores, as a full disk does, and the guest has not been told. */
    private boolean refused;

    CachedFile(PageCache cache, FileId id, String path, long since) {
        this.cache = cache;
        this.id = id;
        this.path = path;
        this.since = since;
    }

    /** The file behind an area, if it is one of these. */
    public static @Nullable CachedFile behind(Backing backing) {
        return backing instanceof FrameView view && view.owner() instanceof CachedFile file ? file : null;
    }

    public FileId id() {
        return id;
    }

    public int handle() {
        return handle;
    }

    @Override
    public Frame frameAt(long offset) {
        CachedPage page = pages.get(offset / PAGE_SIZE);
        if (page == null) {
            page = new CachedPage(this, offset);
            pages.put(offset / PAGE_SIZE, page);
        }
        return page;
    }

    /** Whether stores were lost since this was last asked. It is an entry of the journal. */
    public boolean takeRefusal() {
        cache.flush();
        boolean was = refused;
        refused = false;
        return cache.journal().exchange(Request.of(HostOp.OBSERVE, was ? 1 : 0)).value() != 0;
    }

    Backing view(int newHandle, boolean share) {
        handle = newHandle;
        shared |= share;
        return share ? sharedView : privateView;
    }

    PageCache cache() {
        return cache;
    }

    boolean isShared() {
        return shared;
    }

    /** The moment as of which its pages show the file. */
    long epoch() {
        return Math.max(since, cache.epoch(shared));
    }

    Collection<CachedPage> pages() {
        return pages.values();
    }

    @Nullable
    CachedPage find(long offset) {
        return pages.get(offset / PAGE_SIZE);
    }

    void drop(CachedPage page) {
        pages.remove(page.offset() / PAGE_SIZE);
        cache.forget(page);
    }

    /** A page as the guest gets it now. It gets none, and so SIGBUS, if it cannot be read or stores have been lost. */
    byte[] read(long offset) {
        byte[] bytes = refused ? null : look(offset);
        refused = false;
        return bytes == null ? Reply.NO_DATA : bytes;
    }

    /** A page as the host has it, or null. In the past the handle may be closed, and then the path serves. */
    byte @Nullable [] look(long offset) {
        return cache.versions().read(id, handle, path, offset);
    }

    void write(Stores stores) {
        Request request = Request.of(HostOp.STORE, handle, stores.offset()).with(stores.packed());
        refused |= cache.journal().performUnlogged(request).value() < 0;
    }

    State save(long serial) {
        CachedPage.State[] states = new CachedPage.State[pages.size()];
        int count = 0;
        for (CachedPage page : pages.values()) {
            states[count++] = page.save(serial);
        }
        return new State(this, handle, shared, states);
    }

    void restore(State state) {
        handle = state.handle;
        shared = state.shared;
        Set<CachedPage> later = new HashSet<>(pages.values());
        for (CachedPage.State page : state.pages) {
            later.remove(page.page());
            page.page().restore(page);
        }
        for (CachedPage page : later) {
            page.restore(null);
        }
    }
}
