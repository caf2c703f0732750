package dev.tdb.host.internal;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;

import dev.tdb.sdt.internal.memory.Frame;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The copy of a file's page that all its mappings use. */
final class CachedPage extends Frame {
    /** A page in a checkpoint. Its image was made for the checkpoint with the serial number {@code born}. */
    record State(
            CachedPage page,
            byte[] image,
            long born,
            int length,
            boolean checked,
            @Nullable PageVersion taken,
            byte @Nullable [] twin) {}

    private final CachedFile file;
    private final long offset;
    /** How much of it the file has. */
    private int length;
    /** Whether it has been compared with the file in this epoch. */
    private boolean checked;
    /** The last version that it was filled from. The guest's stores since are not in that. */
    private @Nullable PageVersion taken;
    /** Its bytes before the stores that the file has yet to get, or null if there are none. */
    private byte @Nullable [] twin;
    /** Its bytes, if some array that nobody changes is known to have them. */
    private byte @Nullable [] image;

    /** The array that the twin was copied to, while no checkpoint has it. */
    private byte @Nullable [] spare;

    private long born;
    private @Nullable State saved;

    CachedPage(CachedFile file, long offset) {
        this.file = file;
        this.offset = offset;
    }

    CachedFile file() {
        return file;
    }

    long offset() {
        return offset;
    }

    /** Whether it may differ from the last version that it took. */
    boolean hasStores() {
        return taken == null || born >= 0;
    }

    @Override
    protected boolean admit(boolean write) {
        PageCache cache = file.cache();
        refresh();
        cache.noteUse(this);
        boolean exists = checked && length > 0;
        if (exists && write && twin == null) {
            byte[] bytes = image != null && image.length == PAGE_SIZE ? image : null;
            spare = bytes == null ? copyTo(cache.takeSpare(), PAGE_SIZE) : null;
            twin = PageVersion.compact(bytes != null ? bytes : Objects.requireNonNull(spare));
            cache.noteDirty(this);
        }
        if (twin != null) {
            image = null;
            born = 0;
        } else if (!cache.journal().remembers()) {
            image = null;
        }
        setOpen(exists, exists && twin != null);
        return exists;
    }

    @Override
    protected boolean unmapped() {
        boolean wanted = twin != null || file.cache().journal().remembers();
        if (!wanted) {
            file.drop(this);
        }
        return wanted;
    }

    /** Ends its epoch. It must be clean. Translated code is not fetched again, so a page of that is checked now. */
    void close() {
        checked = false;
        setOpen(false, false);
        if (holdsCode()) {
            refresh();
        }
    }

    /** Makes it clean, and returns what the file has to get for that. */
    @Nullable
    Stores takeStores(boolean wanted) {
        byte[] before = Objects.requireNonNull(twin);
        twin = null;
        setOpen(checked && length > 0, false);
        Stores stores =
                wanted ? Stores.between(before, copyTo(file.cache().scratch(), PAGE_SIZE), length, offset) : null;
        if (spare != null) {
            file.cache().giveBack(spare);
            spare = null;
        }
        if (!isMapped()) {
            unmapped();
        }
        return stores;
    }

    /** Takes the version for this epoch if that has come to light since the page was checked. */
    void catchUp() {
        PageVersion version = checked ? file.cache().versions().at(file.id(), offset, file.epoch()) : null;
        if (version != null && !version.isForgotten() && version.moment() <= file.epoch()) {
            take(version);
            setOpen(false, false);
        }
    }

    State save(long serial) {
        spare = null;
        if (image == null) {
            image = copyTo(new byte[PAGE_SIZE], PAGE_SIZE);
            born = serial;
            saved = null;
        }
        if (saved == null || saved.checked != checked) {
            saved = new State(this, image, born, length, checked, taken, twin);
        }
        State state = saved;
        image = twin == null ? image : null;
        return state;
    }

    /** Goes to a state, or with null to that of a page never touched. */
    @SuppressWarnings("ArrayEquals") // The same array has the same bytes, and that is all that is asked.
    void restore(@Nullable State state) {
        byte[] bytes = state == null ? Reply.NO_DATA : state.image;
        if (!bytes.equals(image)) {
            fill(bytes);
        }
        length = state == null ? 0 : state.length;
        checked = state != null && state.checked;
        taken = state == null ? null : state.taken;
        twin = state == null ? null : state.twin;
        spare = null;
        born = state == null ? -1 : state.born;
        image = twin == null ? bytes : null;
        saved = state;
        setOpen(false, false);
        if (twin != null) {
            file.cache().noteDirty(this);
        }
        if (checked) {
            file.cache().noteChecked(this);
            catchUp();
        } else if (holdsCode()) {
            refresh();
        }
    }

    private void refresh() {
        if (!checked) {
            checked = check();
            if (checked) {
                file.cache().noteChecked(this);
            }
        }
    }

    /** Brings it up to its epoch, and returns false if nothing tells what it held then. */
    private boolean check() {
        PageCache cache = file.cache();
        if (!cache.journal().remembers()) {
            byte[] now = file.read(offset);
            if (!holds(now)) {
                put(now);
                taken = null;
            }
            return true;
        }
        PageVersion known = cache.versions().find(file, offset);
        boolean usable = known != null && (known.equals(taken) || !known.isForgotten());
        if (usable) {
            take(Objects.requireNonNull(known));
        }
        if (cache.isLive()) {
            byte[] now = file.read(offset);
            if (!usable || !holds(now)) {
                take(cache.versions().add(file.id(), offset, file.epoch(), now));
                cache.versions().economize(Objects.requireNonNull(taken));
                image = Objects.requireNonNull(taken).isForgotten() ? null : image;
            }
            return true;
        }
        if (!usable && length == 0) {
            // The guest did not touch it then. All that a debugger can be shown is what the file holds today.
            PageVersion seen = cache.versions().look(file, offset);
            if (seen == null) {
                return false;
            }
            take(seen);
        }
        return true;
    }

    private void take(PageVersion version) {
        if (!version.equals(taken)) {
            put(version.bytes());
            taken = version;
        }
    }

    private void put(byte[] bytes) {
        fill(bytes);
        length = bytes.length;
        twin = twin == null ? null : Arrays.copyOf(bytes, PAGE_SIZE);
        image = twin == null ? bytes : null;
        born = -1;
        saved = null;
    }

    private boolean holds(byte[] bytes) {
        return bytes.length == length
                && Arrays.equals(bytes, 0, length, copyTo(file.cache().scratch(), length), 0, length);
    }
}
