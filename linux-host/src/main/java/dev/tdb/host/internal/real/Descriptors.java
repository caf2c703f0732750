package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The open handles. A number is never given twice, so one in a checkpoint cannot come to mean something else. */
final class Descriptors {
    private final Map<Integer, Handle> open = new HashMap<>();
    private final List<Integer> passing = new ArrayList<>();
    private final Scratch scratch = new Scratch();
    private final Doorbell doorbell;
    private final Watcher watcher;
    private final HostLocks locks = new HostLocks(scratch);
    private final HostTerminals terminals = new HostTerminals(scratch);
    private final Identities identities = new Identities();
    private final EarlierContents earlierContents = new EarlierContents(identities);
    private final EarlierNames earlierNames = new EarlierNames();

    /** The undos of suspended closings. Each runs only if its handle is used, since there may be very many. */
    private final Map<Integer, Undo> dormant = new HashMap<>();

    /** The handles that are sure to be closed by an undo. */
    private final Set<Integer> temporary = new HashSet<>();

    private int next;

    Descriptors(Doorbell doorbell) {
        this.doorbell = doorbell;
        this.watcher = new Watcher(doorbell);
    }

    Scratch scratch() {
        return scratch;
    }

    Doorbell doorbell() {
        return doorbell;
    }

    Watcher watcher() {
        return watcher;
    }

    HostLocks locks() {
        return locks;
    }

    HostTerminals terminals() {
        return terminals;
    }

    Identities identities() {
        return identities;
    }

    EarlierContents earlierContents() {
        return earlierContents;
    }

    EarlierNames earlierNames() {
        return earlierNames;
    }

    /** Suspends the closing of a handle, which this undo takes back. */
    Runnable suspendClosing(int number, Undo reopening) {
        dormant.put(number, reopening);
        return () -> {
            if (dormant.remove(number) == null
                    && open.remove(number) instanceof StoredFile file
                    && !file.isInherited()) {
                file.close();
            }
        };
    }

    /** Ends a request or an undo: gives back its scratch, and closes what it opened in passing. */
    void tidy() {
        scratch.reset();
        while (!passing.isEmpty()) {
            Sys.close(passing.removeLast());
        }
    }

    /** Returns a descriptor that {@link #tidy} closes. */
    int inPassing(long descriptor) {
        passing.add((int) descriptor);
        return (int) descriptor;
    }

    int add(Handle handle, Undo.@Nullable Log undos) {
        int number = next++;
        open.put(number, handle);
        if (undos != null) {
            if (undos.isTemporary()) {
                temporary.add(number);
            }
            undos.add(remaining -> {
                temporary.remove(number);
                Handle present = open.remove(number);
                if (present != null) {
                    present.close();
                }
            });
        }
        return number;
    }

    /** Makes a handle of a descriptor that has no name to be opened by again. */
    Opened adopt(int descriptor, int flags, Undo.@Nullable Log undos) {
        Descriptor made = Descriptor.of(this, descriptor, flags);
        return new Opened(add(made, undos), flags, made.opened());
    }

    Handle get(int number) {
        Handle handle = open.get(number);
        if (handle == null) {
            throw Errno.EBADF.exception();
        }
        return handle;
    }

    void put(int number, Handle handle) {
        open.put(number, handle);
    }

    boolean has(int number) {
        return open.containsKey(number);
    }

    /** The handles that are for this file, or were until it was lost. */
    List<StoredFile> holding(FileStatus file) {
        List<StoredFile> found = new ArrayList<>();
        for (Handle handle : open.values()) {
            if (handle instanceof StoredFile stored && identities.isSame(file, stored.opened())) {
                found.add(stored);
            }
        }
        return found;
    }

    Reply perform(Request request, Undo.@Nullable Log undos) {
        int number = request.integer(0);
        if (!dormant.isEmpty()) {
            wake(number);
        }
        Handle handle = get(number);
        if (request.op() != HostOp.CLOSE) {
            return handle.perform(request, undos);
        }
        if (undos != null && undos.isTemporary() && !temporary.contains(number)) {
            // The guest will want it back, and a pipe or socket could not be opened again.
            return Reply.DONE;
        }
        open.remove(number);
        Undo brief = undos != null && handle instanceof StoredFile file ? file.briefUndoOfClosing(number) : null;
        if (undos == null) {
            handle.close();
        } else if (brief != null) {
            handle.close();
            undos.add(brief);
        } else {
            Undo reopening = handle.closeForNow();
            Undo listing = remaining -> open.put(number, handle);
            undos.add(reopening);
            undos.add(new Suspendable(
                    listing,
                    () -> suspendClosing(number, remaining -> {
                        listing.apply(remaining);
                        reopening.apply(remaining);
                    })));
        }
        return Reply.DONE;
    }

    void closeAll() {
        terminals.restore();
        for (Handle handle : open.values()) {
            if (!(handle instanceof Descriptor descriptor && descriptor.isInherited())) {
                handle.close();
            }
        }
        open.clear();
        locks.close();
        watcher.close();
        scratch.close();
    }

    /** Opens a handle whose closing is suspended. Its file may have been renamed or removed since. */
    private void wake(int number) {
        Undo reopening = dormant.remove(number);
        if (reopening == null) {
            return;
        }
        try {
            reopening.apply(new ArrayList<>());
        } catch (IOException e) {
            throw Errno.EIO.exception();
        }
        for (EarlierNames.Target target : earlierNames.targets()) {
            if (!(open.get(number) instanceof StoredFile file) || file.isOpen()) {
                break;
            } else if (target instanceof EarlierNames.Moved moved) {
                file.reopenIfSame(moved.path());
            } else if (target instanceof EarlierNames.Lost lost
                    && identities.isSame(file.opened(), lost.saved().status())) {
                open.put(number, lost.saved().openCopy(file.flags()));
            }
        }
    }
}
