package dev.tdb.linux.internal.state;

import dev.tdb.sdt.internal.isa.CpuState;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Makes an object of any kernel class with a value in every field. There is one object of each class, so the parts of a
 * sample refer back to one another as real ones do.
 */
final class Samples {
    private static final int LENGTH = 4;

    private final Map<Class<?>, Object> made = new HashMap<>();
    private final List<Class<?>> classes;
    private final boolean truth;
    private long lastLong = 1000;

    /** Every boolean gets the given truth, and by that an enum its first or last constant. */
    Samples(List<Class<?>> classes, boolean truth) {
        this.classes = classes;
        this.truth = truth;
    }

    static List<Field> fields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> level = type;
                level != null && level.getName().startsWith("dev.tdb.");
                level = level.getSuperclass()) {
            for (Field field : level.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    field.setAccessible(true);
                    fields.add(field);
                }
            }
        }
        return fields;
    }

    static boolean isKernels(Class<?> type) {
        return type.getName().startsWith("dev.tdb.linux.");
    }

    Object of(Type type) throws ReflectiveOperationException {
        if (type instanceof ParameterizedType generic) {
            Type[] parts = generic.getActualTypeArguments();
            Class<?> raw = (Class<?>) generic.getRawType();
            if (Map.class.isAssignableFrom(raw)) {
                Map<Object, Object> map =
                        raw.isAssignableFrom(LinkedHashMap.class) ? new LinkedHashMap<>() : new TreeMap<>();
                map.put(of(parts[0]), of(parts[1]));
                return map;
            }
            if (Collection.class.isAssignableFrom(raw)) {
                Collection<Object> all = raw.isAssignableFrom(ArrayList.class)
                        ? new ArrayList<>()
                        : raw.isAssignableFrom(LinkedHashSet.class)
                                ? new LinkedHashSet<>()
                                : Set.class.isAssignableFrom(raw) ? new TreeSet<>() : new ArrayDeque<>();
                all.add(of(parts[0]));
                return all;
            }
            return raw == Optional.class ? Optional.of(of(parts[0])) : of(raw);
        }
        return ofClass(type instanceof Class<?> plain ? plain : Object.class);
    }

    private Object ofClass(Class<?> type) throws ReflectiveOperationException {
        if (type.isArray()) {
            Object array = Array.newInstance(type.componentType(), LENGTH);
            for (int i = 0; i < LENGTH; i++) {
                Array.set(array, i, of(type.componentType()));
            }
            return array;
        }
        return switch (type.getSimpleName()) {
            case "boolean", "Boolean" -> truth;
            case "byte", "Byte" -> (byte) LENGTH;
            case "char", "Character" -> 'c';
            case "short", "Short" -> (short) LENGTH;
            // An int may well be a length or an index.
            case "int", "Integer" -> truth ? LENGTH : LENGTH - 1;
            case "long", "Long" -> ++lastLong;
            case "double", "Double" -> (double) ++lastLong;
            case "String", "Object" -> "text " + ++lastLong;
            case "StringBuilder" -> new StringBuilder("text");
            case "BitSet" -> BitSet.valueOf(new long[] {(1 << LENGTH) - 1});
            case "OptionalLong" -> OptionalLong.of(++lastLong);
            case "Instant" -> Instant.ofEpochSecond(++lastLong);
            case "CpuState" -> {
                CpuState cpu = new CpuState();
                cpu.set(1, ++lastLong);
                yield cpu;
            }
            default ->
                type.isEnum() ? type.getEnumConstants()[truth ? type.getEnumConstants().length - 1 : 0] : object(type);
        };
    }

    private Object object(Class<?> type) throws ReflectiveOperationException {
        Object known = made.get(type);
        if (known != null) {
            return known;
        }
        if (type.isInterface() && !type.isSealed()) {
            return Proxy.newProxyInstance(
                    type.getClassLoader(),
                    new Class<?>[] {type},
                    (self, method, arguments) -> method.getName().equals("hashCode")
                            ? (Object) System.identityHashCode(self)
                            : arguments != null && self == arguments[0]);
        }
        if (Modifier.isAbstract(type.getModifiers())) {
            Stream<Class<?>> kinds = type.isSealed() ? Stream.of(type.getPermittedSubclasses()) : classes.stream();
            return of(kinds.filter(kind -> type.isAssignableFrom(kind) && !Modifier.isAbstract(kind.getModifiers()))
                    .findFirst()
                    .orElseThrow());
        }
        if (type.isRecord() && isKernels(type) && !CheckpointCopyTest.isShared(type)) {
            RecordComponent[] parts = type.getRecordComponents();
            Object[] values = new Object[parts.length];
            for (int i = 0; i < parts.length; i++) {
                values[i] = of(parts[i].getGenericType());
            }
            Constructor<?> constructor = type.getDeclaredConstructor(
                    Stream.of(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(values);
        }
        Object object = allocate(type);
        made.put(type, object);
        for (Field field : isKernels(type) && !CheckpointCopyTest.isShared(type) ? fields(type) : List.<Field>of()) {
            field.set(object, of(field.getGenericType()));
        }
        return object;
    }

    /** An object that no constructor has seen. */
    private static Object allocate(Class<?> type) throws ReflectiveOperationException {
        Class<?> unsafe = Class.forName("sun.misc.Unsafe");
        Field instance = unsafe.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        return unsafe.getMethod("allocateInstance", Class.class).invoke(instance.get(null), type);
    }
}
