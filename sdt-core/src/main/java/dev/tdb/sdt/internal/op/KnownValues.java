package dev.tdb.sdt.internal.op;

import dev.tdb.sdt.internal.isa.RegisterFile;

/** The guest registers that the code translated so far has set to constants. It keeps the latest few. */
public final class KnownValues {
    private static final int CAPACITY = 12;

    private final int[] slots = new int[CAPACITY];
    private final long[] values = new long[CAPACITY];
    private int size;

    public KnownValues copy() {
        KnownValues copy = new KnownValues();
        System.arraycopy(slots, 0, copy.slots, 0, size);
        System.arraycopy(values, 0, copy.values, 0, size);
        copy.size = size;
        return copy;
    }

    public void clear() {
        size = 0;
    }

    /** A position for {@link #valueAt}, or -1. */
    int find(int slot) {
        for (int i = 0; i < size; i++) {
            if (slots[i] == slot) {
                return i;
            }
        }
        return -1;
    }

    long valueAt(int position) {
        return values[position];
    }

    void put(int slot, long value) {
        forget(slot);
        if (size == CAPACITY) {
            removeAt(0);
        }
        slots[size] = slot;
        values[size++] = value;
    }

    void forget(int slot) {
        int position = find(slot);
        if (position >= 0) {
            removeAt(position);
        }
    }

    void forgetWindow() {
        for (int i = size - 1; i >= 0; i--) {
            if (slots[i] >= RegisterFile.WINDOWED) {
                removeAt(i);
            }
        }
    }

    private void removeAt(int position) {
        size--;
        System.arraycopy(slots, position + 1, slots, position, size - position);
        System.arraycopy(values, position + 1, values, position, size - position);
    }
}
