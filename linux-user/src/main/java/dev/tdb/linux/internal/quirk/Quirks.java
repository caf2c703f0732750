package dev.tdb.linux.internal.quirk;

/**
 * The quirks that a run has: none, unless it replays an old recording.
 *
 * @param revision the revision of the kernel that the run behaves as
 */
public record Quirks(int revision) {
    /** Today's revision. It goes up with the first quirk after a release. */
    public static final int REVISION = 2;

    public static final Quirks NONE = new Quirks(REVISION);

    public boolean has(Quirk quirk) {
        return revision <= quirk.lastRevision();
    }
}
