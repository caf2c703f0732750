package dev.tdb.linux.internal.abi;

import dev.tdb.host.internal.Errno;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The numbers and layouts of one ABI, from a text that {@code scripts/abi-tables} derives from its kernel headers.
 *
 * <p>An entry is {@code NAME: WORD ...} and goes on over indented lines. A <em>group</em> lists {@code NAME=NUMBER};
 * the groups {@code calls}, {@code errno} and {@code signal} must exist. {@code struct NAME} is a {@link Layout}.
 * Entries are parsed when first used, since most programs need few.
 */
public final class AbiTable {
    private final Map<String, String> entries = new HashMap<>();
    private final Map<String, Map<String, Long>> groups = new HashMap<>();
    private final Map<String, Layout> layouts = new HashMap<>();
    private final Map<String, Long> constants = new HashMap<>();
    private final IdentityHashMap<List<String>, int[]> rows = new IdentityHashMap<>();
    private final ByteOrder order;
    private final int wordSize;
    private final @Nullable Signal[] signals = new Signal[Signal.LIMIT + 1];
    private final int[] signalNumbers = new int[Signal.values().length];

    public AbiTable(LinuxAbi abi) {
        this.order = abi.isa().byteOrder();
        this.wordSize = abi.isa().addressBits() / Byte.SIZE;
        for (String line : read(abi).replace("\n    ", " ").split("\n", -1)) {
            int colon = line.indexOf(": ");
            if (colon > 0 && line.charAt(0) != '#') {
                entries.put(line.substring(0, colon), line.substring(colon + 2));
            }
        }
        Map<String, Long> named = group("signal");
        for (Signal signal : Signal.values()) {
            int number = signal.isRealTime()
                    ? signal.realTimeNumber()
                    : named.getOrDefault(signal.name(), 0L).intValue();
            signalNumbers[signal.ordinal()] = number;
            if (number != 0 && signals[number] == null) {
                signals[number] = signal;
            }
        }
    }

    /** The bytes of a long or a pointer. */
    public int wordSize() {
        return wordSize;
    }

    public ByteOrder byteOrder() {
        return order;
    }

    /** The members of a group, in the table's order. */
    public Map<String, Long> group(String name) {
        Map<String, Long> group = groups.get(name);
        if (group == null) {
            group = new LinkedHashMap<>();
            for (String word : entry(name).split(" ", -1)) {
                int equals = word.indexOf('=');
                group.put(word.substring(0, equals), Long.decode(word.substring(equals + 1)));
            }
            groups.put(name, group);
        }
        return group;
    }

    /**
     * The values in a group of a list of names that is a constant, with 0 for those it lacks. Nobody may change them.
     */
    public int[] values(String group, List<String> names) {
        int[] row = rows.get(names);
        if (row == null) {
            row = new int[names.size()];
            for (int i = 0; i < row.length; i++) {
                row[i] = group(group).getOrDefault(names.get(i), 0L).intValue();
            }
            rows.put(names, row);
        }
        return row;
    }

    /** The first name in a group that has this value. */
    public @Nullable String nameOf(String group, long value) {
        for (Map.Entry<String, Long> member : group(group).entrySet()) {
            if (member.getValue() == value) {
                return member.getKey();
            }
        }
        return null;
    }

    /** The name of an {@code ioctl} request. */
    public @Nullable String requestName(int request) {
        String name = nameOf("ioctl", Integer.toUnsignedLong(request));
        return name != null ? name : nameOf("ioctl_rare", Integer.toUnsignedLong(request));
    }

    /** The first name of a system call, or one made from its number if it has none. */
    public String callName(int number) {
        String calls = entry("calls").concat(" ");
        String digits = Integer.toString(number);
        int end = calls.indexOf("=".concat(digits).concat(" "));
        return end < 0 ? "syscall_".concat(digits) : calls.substring(calls.lastIndexOf(' ', end) + 1, end);
    }

    public boolean hasConstant(String name) {
        return find(name) != null;
    }

    /** A constant of any group, cut to 32 bits as C's int is. */
    public int constant(String name) {
        Long value = find(name);
        if (value == null) {
            throw new IllegalArgumentException("the ABI table has no constant " + name);
        }
        return value.intValue();
    }

    public Layout layout(String name) {
        Layout layout = layouts.get(name);
        if (layout == null) {
            layout = new Layout(name, entry("struct " + name), order);
            layouts.put(name, layout);
        }
        return layout;
    }

    public int number(Errno errno) {
        return constant(errno.name());
    }

    /** The guest's number for a signal, or 0 if it has none. */
    public int number(Signal signal) {
        return signalNumbers[signal.ordinal()];
    }

    public @Nullable Signal signal(int number) {
        return number > 0 && number <= Signal.LIMIT ? signals[number] : null;
    }

    private @Nullable Long find(String name) {
        Long value = constants.get(name);
        if (value == null) {
            value = search(name);
            if (value != null) {
                constants.put(name, value);
            }
        }
        return value;
    }

    private @Nullable Long search(String name) {
        String key = name.concat("=");
        for (Map.Entry<String, String> entry : entries.entrySet()) {
            String text = entry.getValue();
            if (entry.getKey().startsWith("struct ") || entry.getKey().equals("calls")) {
                continue;
            }
            for (int at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + 1)) {
                if (at == 0 || text.charAt(at - 1) == ' ') {
                    int end = text.indexOf(' ', at);
                    return Long.decode(text.substring(at + key.length(), end < 0 ? text.length() : end));
                }
            }
        }
        return null;
    }

    private String entry(String name) {
        String text = entries.get(name);
        if (text == null) {
            throw new IllegalArgumentException("the ABI table has no entry " + name);
        }
        return text;
    }

    private static String read(LinuxAbi abi) {
        try (InputStream in = abi.getClass().getResourceAsStream(abi.tableName())) {
            if (in == null) {
                throw new IllegalStateException("missing resource " + abi.tableName());
            }
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
