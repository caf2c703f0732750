package dev.tdb.linux.internal.loader;

import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.LinuxAbi;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The installed ABIs. */
public final class Abis {
    private static final List<LinuxAbi> INSTALLED = load();

    private final Map<LinuxAbi, AbiTable> tables = new HashMap<>();

    public static List<LinuxAbi> installed() {
        return INSTALLED;
    }

    private static List<LinuxAbi> load() {
        List<LinuxAbi> abis = new ArrayList<>();
        for (LinuxAbi abi : ServiceLoader.load(LinuxAbi.class, LinuxAbi.class.getClassLoader())) {
            abis.add(abi);
        }
        return List.copyOf(abis);
    }

    /** The ABI that runs a file's instructions. */
    public @Nullable LinuxAbi find(ElfFile elf) {
        for (LinuxAbi abi : INSTALLED) {
            if (abi.accepts(elf.machine(), elf.wordSize() * Byte.SIZE, elf.isBigEndian())) {
                return abi;
            }
        }
        return null;
    }

    AbiTable table(LinuxAbi abi) {
        AbiTable table = tables.get(abi);
        if (table == null) {
            table = new AbiTable(abi);
            tables.put(abi, table);
        }
        return table;
    }

    /** The system calls that any ABI has. */
    public Set<String> callNames() {
        Set<String> names = new HashSet<>();
        INSTALLED.forEach(abi -> names.addAll(table(abi).group("calls").keySet()));
        return names;
    }

    List<String> names() {
        return INSTALLED.stream().map(abi -> abi.isa().name()).sorted().toList();
    }
}
