package dev.tdb.sdt.internal.memory;

/** Shows frames in an area. Snapshots leave them out, since their owner saves them. */
public final class FrameView implements Backing {
    /** Whoever keeps the frames. */
    public interface Owner {
        /** The same frame for as long as a page holds it. */
        Frame frameAt(long offset);
    }

    private final Owner owner;
    private final boolean shared;

    /** If it is not {@code shared}, a page shows its frame only until it is first written. */
    public FrameView(Owner owner, boolean shared) {
        this.owner = owner;
        this.shared = shared;
    }

    public Owner owner() {
        return owner;
    }

    @Override
    public boolean isShared() {
        return shared;
    }

    @Override
    public boolean fill(long offset, byte[] page) {
        Frame frame = owner.frameAt(offset);
        boolean exists = frame.open(false);
        frame.copyTo(page, exists ? GuestMemory.PAGE_SIZE : 0);
        return exists;
    }
}
