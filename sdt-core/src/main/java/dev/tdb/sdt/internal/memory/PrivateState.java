package dev.tdb.sdt.internal.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What productions keep beside an address space, and history rewinds with it: memories, registers and values. */
public final class PrivateState {
    /** The state at one moment. What was reserved later is no part of it, and is left as it is. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
    record Saved(Map<PrivateSpace, PrivateImage> images, long[] registers, List<Runnable> rewinds) {
        /** With null, nothing is counted: the images of the live memory are not history's to drop. */
        long bytesNotIn(@Nullable Saved newer) {
            long bytes = 0;
            for (Map.Entry<PrivateSpace, PrivateImage> image : images.entrySet()) {
                PrivateImage later = newer == null ? null : newer.images.get(image.getKey());
                bytes += later == null ? 0 : image.getValue().bytesNotIn(later);
            }
            return bytes;
        }
    }

    private final Map<String, PrivateSpace> spaces = new HashMap<>();
    private final Map<Class<?>, PrivateValue<?>> values = new HashMap<>();
    private long[] file = {};
    private int first;
    private int count;

    public PrivateSpace space(String name, int addressBits) {
        PrivateSpace space = spaces.get(name);
        if (space == null) {
            space = new PrivateSpace(name, addressBits);
            spaces.put(name, space);
        } else if (space.addressBits() != addressBits) {
            throw new IllegalArgumentException("the private memory " + name + " has another size");
        }
        return space;
    }

    /** The value of a class, which is made if the address space has neither asked for it before nor inherited it. */
    @SuppressWarnings("unchecked") // Each is kept under its own class.
    public <T> PrivateValue<T> value(Class<T> type, Supplier<T> first, UnaryOperator<T> copier) {
        return (PrivateValue<T>) values.computeIfAbsent(type, _ -> new PrivateValue<>(first.get(), copier));
    }

    /** Says where the private registers that are in use lie. */
    public void keepRegisters(long[] registers, int from, int length) {
        file = registers;
        first = from;
        count = length;
    }

    Saved save() {
        Map<PrivateSpace, PrivateImage> images = new HashMap<>();
        for (PrivateSpace space : spaces.values()) {
            images.put(space, space.snapshot());
        }
        List<Runnable> rewinds = new ArrayList<>();
        for (PrivateValue<?> value : values.values()) {
            rewinds.add(value.save());
        }
        return new Saved(images, Arrays.copyOfRange(file, first, first + count), rewinds);
    }

    void restore(Saved saved) {
        saved.images().forEach(PrivateSpace::restore);
        for (Runnable rewind : saved.rewinds()) {
            rewind.run();
        }
        System.arraycopy(saved.registers(), 0, file, first, saved.registers().length);
    }

    void copyFrom(PrivateState parent) {
        for (PrivateSpace space : parent.spaces.values()) {
            space(space.name(), space.addressBits()).copyFrom(space);
        }
        for (Map.Entry<Class<?>, PrivateValue<?>> value : parent.values.entrySet()) {
            values.put(value.getKey(), value.getValue().fork());
        }
    }
}
