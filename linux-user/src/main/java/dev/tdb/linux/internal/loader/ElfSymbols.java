package dev.tdb.linux.internal.loader;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Looks through an ELF file's symbol tables. It is done for a message now and then, so nothing is indexed. */
public final class ElfSymbols {
    private static final int SHT_SYMTAB = 2;
    private static final int SHT_DYNSYM = 11;
    private static final int STT_FUNC = 2;
    private static final int STT_GNU_IFUNC = 10;
    private static final int MAX_TABLE_BYTES = 64 << 20;

    private record Match(long distance, String name) {}

    private record Table(ByteBuffer symbols, long names) {}

    private ElfSymbols() {}

    /** The function that holds a byte of the file, as {@code name} or {@code name+0x10}; or empty. */
    public static String functionAt(ElfFile elf, long fileOffset) throws LoadException {
        for (ElfFile.Segment segment : elf.segments()) {
            long within = fileOffset - segment.offset();
            if (segment.type() == ElfFile.PT_LOAD && within >= 0 && within < segment.fileSize()) {
                Match match = find(elf, segment.address() + within);
                if (match != null) {
                    return match.distance() == 0
                            ? match.name()
                            : match.name() + "+0x" + Long.toHexString(match.distance());
                }
            }
        }
        return "";
    }

    /** The value of the defined function or variable with this name. A global one wins over a local one. */
    public static OptionalLong valueOf(ElfFile elf, String name) throws LoadException {
        int word = elf.wordSize();
        int size = 8 + 2 * word;
        int info = word == Long.BYTES ? 4 : 12;
        OptionalLong value = OptionalLong.empty();
        for (Table table : tables(elf)) {
            ByteBuffer symbols = table.symbols();
            // A table lists its local symbols first.
            for (int at = 0; at + size <= symbols.limit(); at += size) {
                int type = symbols.get(at + info) & 0xf;
                boolean defined = symbols.getShort(at + info + 2) != 0 && (type <= STT_FUNC || type == STT_GNU_IFUNC);
                long nameAt = table.names() + Integer.toUnsignedLong(symbols.getInt(at));
                if (defined && !name.isEmpty() && elf.string(nameAt).equals(name)) {
                    value = OptionalLong.of(elf.word(symbols, at + word));
                }
            }
        }
        return value;
    }

    private static @Nullable Match find(ElfFile elf, long address) throws LoadException {
        Match best = null;
        for (Table table : tables(elf)) {
            best = search(elf, table.symbols(), table.names(), address, best);
        }
        return best;
    }

    private static List<Table> tables(ElfFile elf) throws LoadException {
        int word = elf.wordSize();
        int size = 16 + 6 * word;
        int count = elf.sectionCount();
        ByteBuffer sections = elf.read(elf.sectionTableOffset(), count * size, "the section table");
        List<Table> tables = new ArrayList<>();
        for (int at = 0; at < count * size; at += size) {
            int type = sections.getInt(at + 4);
            long length = elf.word(sections, at + 8 + 3 * word);
            int link = sections.getInt(at + 8 + 4 * word);
            boolean usable = length >= 0 && length <= MAX_TABLE_BYTES && link >= 0 && link < count;
            if (usable && tables.size() < 2 && (type == SHT_SYMTAB || type == SHT_DYNSYM)) {
                ByteBuffer symbols = elf.read(elf.word(sections, at + 8 + 2 * word), (int) length, "a symbol table");
                tables.add(new Table(symbols, elf.word(sections, link * size + 8 + 2 * word)));
            }
        }
        return tables;
    }

    private static @Nullable Match search(
            ElfFile elf, ByteBuffer symbols, long names, long address, @Nullable Match before) {
        int word = elf.wordSize();
        int size = 8 + 2 * word;
        Match best = before;
        for (int at = 0; at + size <= symbols.limit(); at += size) {
            int type = symbols.get(at + (word == Long.BYTES ? 4 : 12)) & 0xf;
            long distance = address - elf.word(symbols, at + word);
            if ((type == STT_FUNC || type == STT_GNU_IFUNC)
                    && distance >= 0
                    && distance < elf.word(symbols, at + 2 * word)) {
                String name = elf.string(names + Integer.toUnsignedLong(symbols.getInt(at)));
                // Of aliases, the shortest is usually the one that the source used.
                if (best == null || name.length() < best.name().length()) {
                    best = new Match(distance, name);
                }
            }
        }
        return best;
    }
}
