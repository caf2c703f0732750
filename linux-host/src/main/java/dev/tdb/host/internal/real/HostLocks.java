package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds guests' locks against other host processes. To Linux all guests are one process, which loses its record locks
 * when it closes any descriptor of the file; so such a descriptor stays open until the last of them has gone.
 */
final class HostLocks {
    private static final int F_GETLK = 5;
    private static final int F_SETLK = 6;
    private static final int F_OFD_GETLK = 36;
    private static final int F_OFD_SETLK = 37;
    private static final int F_UNLCK = 2;
    private static final int LOCK_NB = 4;
    private static final int LOCK_UN = 8;

    private record Range(long start, long end, OutsideHandles.Lock kind) {}

    /**
     * The locks that go with one descriptor. The lists never change.
     *
     * @param ranges its open file description locks
     * @param whole its {@code flock}
     */
    record Held(List<Range> ranges, OutsideHandles.Lock whole) {
        static final Held NONE = new Held(List.of(), OutsideHandles.Lock.NONE);
    }

    private final Scratch scratch;
    private final Map<FileId, List<Range>> ofProcess = new HashMap<>();
    private final Map<Descriptor, Held> ofDescriptor = new HashMap<>();
    private final Map<FileId, List<Integer>> parked = new HashMap<>();

    HostLocks(Scratch scratch) {
        this.scratch = scratch;
    }

    Reply change(Descriptor file, Request request, Undo.@Nullable Log undos) {
        Range range = range(request);
        OutsideHandles.Holder holder = OutsideHandles.Holder.values()[request.integer(4)];
        FileId id = file.opened().id();
        List<Range> before = ofProcess.getOrDefault(id, List.of());
        Held held = heldBy(file);
        Sys.check(set(file.fd(), holder, range));
        switch (holder) {
            case PROCESS -> note(id, with(before, range));
            case OPEN_FILE -> ofDescriptor.put(file, new Held(with(held.ranges(), range), held.whole()));
            case WHOLE_FILE -> ofDescriptor.put(file, new Held(held.ranges(), range.kind()));
        }
        if (undos != null) {
            undos.add(new GuardedUndo(file.descriptors, () -> "a lock", 0, () -> {
                if (holder != OutsideHandles.Holder.PROCESS) {
                    return restore(file, held);
                }
                boolean all = reset(file.fd(), holder, range, before);
                note(file.opened().id(), before);
                return all;
            }));
        }
        return Reply.DONE;
    }

    /** The lock of another process that stands in the way, as its kind, start, length and pid. */
    Reply test(int descriptor, Request request) {
        long lock = struct(range(request));
        Sys.call(Call.FCNTL, descriptor, request.flag(4) ? F_OFD_GETLK : F_GETLK, lock);
        Packer out = new Packer().number(Native.getShort(lock)).number(Native.getLong(lock + 8));
        return Reply.of(out.number(Native.getLong(lock + 16))
                .number(Native.getInt(lock + 24))
                .toBytes());
    }

    Held heldBy(Descriptor file) {
        return ofDescriptor.isEmpty() ? Held.NONE : ofDescriptor.getOrDefault(file, Held.NONE);
    }

    /** Returns whether all could be had again. */
    boolean restore(Descriptor file, Held held) {
        Held now = heldBy(file);
        if (now.equals(held)) {
            return true;
        }
        ofDescriptor.put(file, held);
        Range all = new Range(0, Long.MAX_VALUE, held.whole());
        boolean ranges = reset(file.fd(), OutsideHandles.Holder.OPEN_FILE, all, held.ranges());
        return (now.whole() == held.whole() || set(file.fd(), OutsideHandles.Holder.WHOLE_FILE, all) == 0) && ranges;
    }

    /** Its locks end with it. */
    void forget(Descriptor file) {
        if (!ofDescriptor.isEmpty()) {
            ofDescriptor.remove(file);
        }
    }

    /** Closes a descriptor of this file, now or when that can cost no lock. */
    void close(int descriptor, FileId id) {
        if (ofProcess.isEmpty() || !ofProcess.containsKey(id)) {
            Sys.close(descriptor);
        } else {
            parked.computeIfAbsent(id, key -> new ArrayList<>()).add(descriptor);
        }
    }

    void close() {
        for (FileId id : List.copyOf(ofProcess.keySet())) {
            note(id, List.of());
        }
    }

    private void note(FileId id, List<Range> ranges) {
        if (!ranges.isEmpty()) {
            ofProcess.put(id, ranges);
            return;
        }
        ofProcess.remove(id);
        for (int descriptor : Objects.requireNonNullElse(parked.remove(id), List.<Integer>of())) {
            Sys.close(descriptor);
        }
    }

    /** Makes the locks within a range those of a list, and lets go of none that stays. */
    private boolean reset(int descriptor, OutsideHandles.Holder holder, Range within, List<Range> wanted) {
        List<Range> steps = List.of(new Range(within.start(), within.end(), OutsideHandles.Lock.NONE));
        for (Range range : wanted) {
            steps = cut(steps, range);
            if (range.start() < within.end() && within.start() < range.end()) {
                steps.add(new Range(
                        Math.max(range.start(), within.start()), Math.min(range.end(), within.end()), range.kind()));
            }
        }
        boolean all = true;
        for (Range step : steps) {
            all &= set(descriptor, holder, step) == 0;
        }
        return all;
    }

    private long set(int descriptor, OutsideHandles.Holder holder, Range range) {
        if (holder == OutsideHandles.Holder.WHOLE_FILE) {
            int kind = range.kind().ordinal();
            return Sys.attempt(Call.FLOCK, descriptor, LOCK_NB | (kind == F_UNLCK ? LOCK_UN : kind + 1));
        }
        int command = holder == OutsideHandles.Holder.PROCESS ? F_SETLK : F_OFD_SETLK;
        long result = Sys.attempt(Call.FCNTL, descriptor, command, struct(range));
        return Sys.is(result, Errno.EACCES) ? -Errno.EAGAIN.number() : result;
    }

    /** The kinds are in the order of Linux's numbers. */
    private long struct(Range range) {
        long length = range.end() >= OutsideHandles.LOCK_END ? 0 : range.end() - range.start();
        return scratch.words(range.kind().ordinal(), range.start(), length, 0);
    }

    private static Range range(Request request) {
        return new Range(request.number(1), request.number(2), OutsideHandles.Lock.values()[request.integer(3)]);
    }

    private static List<Range> with(List<Range> ranges, Range changed) {
        List<Range> kept = cut(ranges, changed);
        if (changed.kind() != OutsideHandles.Lock.NONE) {
            kept.add(changed);
        }
        return kept;
    }

    private static List<Range> cut(List<Range> ranges, Range hole) {
        List<Range> kept = new ArrayList<>();
        for (Range range : ranges) {
            if (range.start() < hole.start()) {
                kept.add(new Range(range.start(), Math.min(range.end(), hole.start()), range.kind()));
            }
            if (range.end() > hole.end()) {
                kept.add(new Range(Math.max(range.start(), hole.end()), range.end(), range.kind()));
            }
        }
        return kept;
    }
}
