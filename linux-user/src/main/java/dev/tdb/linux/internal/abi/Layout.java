package dev.tdb.linux.internal.abi;

import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the fields of a C struct lie on one ABI. */
public final class Layout {
    /**
     * One field.
     *
     * @param offset its first byte
     * @param size its bytes
     */
    public record Field(int offset, int size) {}

    private final String name;
    private final int size;
    private final boolean bigEndian;
    private final Map<String, Field> fields = new HashMap<>();
    private final IdentityHashMap<List<String>, @Nullable Field[]> rows = new IdentityHashMap<>();

    /** Parses {@code SIZE FIELD=OFFSET:SIZE ...}. */
    Layout(String name, String text, ByteOrder order) {
        this.name = name;
        this.bigEndian = order.equals(ByteOrder.BIG_ENDIAN);
        String[] words = text.split(" ", -1);
        this.size = Integer.parseInt(words[0]);
        for (int i = 1; i < words.length; i++) {
            String word = words[i];
            int equals = word.indexOf('=');
            int colon = word.indexOf(':');
            int offset = Integer.parseInt(word, equals + 1, colon, 10);
            int length = Integer.parseInt(word, colon + 1, word.length(), 10);
            fields.put(word.substring(0, equals).intern(), new Field(offset, length));
        }
    }

    public int size() {
        return size;
    }

    public boolean has(String field) {
        return fields.containsKey(field);
    }

    public Field field(String field) {
        Field found = fields.get(field);
        if (found == null) {
            throw new IllegalArgumentException("struct " + name + " has no field " + field);
        }
        return found;
    }

    /** The fields of a list that is a constant, with null for those that this ABI lacks. */
    @Nullable
    Field[] fields(List<String> names) {
        @Nullable Field[] row = rows.get(names);
        if (row == null) {
            row = new Field[names.size()];
            for (int i = 0; i < row.length; i++) {
                row[i] = fields.get(names.get(i));
            }
            rows.put(names, row);
        }
        return row;
    }

    /** A zeroed struct. */
    public Struct create() {
        return new Struct(this, new byte[size], bigEndian);
    }

    /** Copies a struct out of guest memory. It may throw a fault. */
    public Struct read(GuestMemory memory, long address) {
        Struct struct = create();
        memory.read(address, struct.bytes(), 0, size);
        return struct;
    }
}
