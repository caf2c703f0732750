package dev.tdb.linux.internal.task;

import dev.tdb.linux.internal.abi.SignalInfo;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pending signals. Only a real-time signal can be there more than once. */
public final class SignalQueue {
    private record Entry(long bit, SignalInfo info) {}

    private final List<Entry> entries = new ArrayList<>();
    private long mask;

    public long mask() {
        return mask;
    }

    public int size() {
        return entries.size();
    }

    public void add(long bit, SignalInfo info) {
        if ((mask & bit) == 0 || info.signal().isRealTime()) {
            entries.add(new Entry(bit, info));
            mask |= bit;
        }
    }

    /** Removes the oldest instance of the lowest of the wanted signals. */
    public @Nullable SignalInfo take(long wanted) {
        long bit = Long.lowestOneBit(mask & wanted);
        SignalInfo taken = null;
        for (int i = 0; bit != 0 && i < entries.size(); i++) {
            if (entries.get(i).bit() == bit) {
                if (taken != null) {
                    return taken;
                }
                taken = entries.remove(i--).info();
            }
        }
        mask &= ~bit;
        return taken;
    }

    public boolean holdsTimer(int id) {
        for (Entry entry : entries) {
            if (entry.info().source() == SignalInfo.Source.TIMER && entry.info().first() == id) {
                return true;
            }
        }
        return false;
    }

    public void discard(long signals) {
        while ((mask & signals) != 0) {
            take(signals);
        }
    }

    void addAll(SignalQueue other) {
        entries.addAll(other.entries);
        mask |= other.mask;
    }
}
