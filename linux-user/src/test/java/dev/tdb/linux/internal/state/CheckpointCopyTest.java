package dev.tdb.linux.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.linux.internal.ClassFiles;
import dev.tdb.linux.internal.event.PidFile;
import dev.tdb.linux.internal.file.FileSystem;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A copy of any kernel state has every field's value, and nothing that the original could still change. */
@SuppressWarnings("ReferenceEquality")
class CheckpointCopyTest {
    /** What never changes, or is saved by other means, as memory is. */
    private static final Set<Class<?>> SHARED = Set.of(
            FileSystem.class,
            Image.class,
            Place.Virtual.class,
            ResourceLimits.class,
            Machine.class,
            SharedMemory.class,
            Backing.class);

    /** Fields whose arrays or lists are replaced whole, and never changed. */
    private static final Set<String> REPLACED = Set.of(
            "PlaceFile.listing", "FileLocks.locks", "LineDiscipline.settings", "LineDiscipline.window", "Relay.held");

    private static final List<Class<?>> CLASSES =
            ClassFiles.all().stream().<Class<?>>map(ClassFiles::load).toList();

    private final Set<String> faults = new TreeSet<>();
    private final Map<Object, Object> seen = new IdentityHashMap<>();

    static boolean isShared(Class<?> type) {
        return SHARED.stream().anyMatch(shared -> shared.isAssignableFrom(type));
    }

    @Test
    void everyFieldOfEveryCopyableClassIsCopied() throws ReflectiveOperationException {
        List<Class<?>> copyable = CLASSES.stream()
                .filter(type -> Copyable.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers()))
                .toList();
        assertThat(copyable).contains(World.class, Task.class, PidFile.class);
        for (Class<?> type : copyable) {
            check(type);
        }
        assertThat(faults).isEmpty();
    }

    @Test
    void aFieldThatIsLeftOutOrSharedIsFound() throws ReflectiveOperationException {
        check(Careless.class);
        assertThat(faults).containsExactly("Careless.forgotten is not copied", "Careless.shared is shared");
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private void check(Class<?> type) throws ReflectiveOperationException {
        for (boolean truth : new boolean[] {true, false}) {
            Copyable original = (Copyable) new Samples(CLASSES, truth).of(type);
            compare(type.getSimpleName(), original, new Copier().copy(original), false);
        }
    }

    /** The arrays and collections of a record are never changed, and neither are the bytes in a collection. */
    private void compare(String name, @Nullable Object original, @Nullable Object copy, boolean frozen)
            throws IllegalAccessException {
        if (original == null || copy == null) {
            require(original == copy, name, "is not copied");
        } else if (isShared(original.getClass()) || Proxy.isProxyClass(original.getClass())) {
            require(original == copy, name, "is not copied");
        } else if (original instanceof CpuState cpu) {
            require(original != copy, name, "is shared");
            require(cpu.sameAs((CpuState) copy), name, "is not copied");
        } else if (original.getClass().isArray() || original instanceof Collection || original instanceof Map) {
            require(original != copy || frozen || REPLACED.contains(name), name, "is shared");
            compareElements(name, original, copy);
        } else if (Samples.isKernels(original.getClass()) && !(original instanceof Enum)) {
            compareFields(name, original, copy);
        } else {
            boolean mutable = original instanceof BitSet || original instanceof StringBuilder;
            require(original != copy || !mutable, name, "is shared");
            require(
                    original == copy
                            || original.equals(copy)
                            || (mutable && original.toString().equals(copy.toString())),
                    name,
                    "is not copied");
        }
    }

    private void compareElements(String name, Object original, Object copy) throws IllegalAccessException {
        List<@Nullable Object> from = elements(original);
        List<@Nullable Object> to = elements(copy);
        // An array may have grown, as one that is indexed by descriptor does.
        require(copy.getClass().isArray() ? from.size() <= to.size() : from.size() == to.size(), name, "is not copied");
        for (int i = 0; i < Math.min(from.size(), to.size()); i++) {
            compare(name, from.get(i), to.get(i), from.get(i) instanceof byte[]);
        }
    }

    private void compareFields(String name, Object original, Object copy) throws IllegalAccessException {
        Class<?> type = original.getClass();
        if (seen.containsKey(original) && !type.isRecord()) {
            require(seen.get(original) == copy || !(original instanceof Copyable), name, "is a second copy");
            return;
        }
        seen.put(original, copy);
        for (Field field : Samples.fields(type)) {
            require(original != copy || Modifier.isFinal(field.getModifiers()), name, "is shared");
            compare(
                    field.getDeclaringClass().getSimpleName() + "." + field.getName(),
                    field.get(original),
                    field.get(copy),
                    type.isRecord());
        }
    }

    private static List<@Nullable Object> elements(Object container) {
        List<@Nullable Object> elements = new ArrayList<>();
        if (container instanceof Map<?, ?> map) {
            elements.addAll(map.keySet());
            elements.addAll(map.values());
        } else if (container instanceof Collection<?> collection) {
            elements.addAll(collection);
        } else {
            for (int i = 0; i < Array.getLength(container); i++) {
                elements.add(Array.get(container, i));
            }
        }
        return elements;
    }

    private void require(boolean holds, String name, String fault) {
        if (!holds) {
            faults.add(name + " " + fault);
        }
    }

    static final class Careless implements Copyable<Careless> {
        long kept;
        boolean forgotten = true;
        List<String> shared = new ArrayList<>();

        @Override
        public Careless copy(Copier copier) {
            Careless copy = new Careless();
            copy.kept = kept;
            copy.shared = shared;
            return copy;
        }
    }
}
