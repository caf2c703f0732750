package dev.tdb.linux.internal.loader;

import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.abi.Platform;

/**
 * Where a program lies in memory.
 *
 * @param program what was loaded
 * @param invocation how it was started
 * @param bias that of its own file
 * @param entry its first instruction, which is the interpreter's if it has one
 * @param heapStart where its break begins
 * @param mappingTop the address below which mappings are placed
 * @param stack the address of argc
 * @param auxiliaryVector the bytes of its auxv
 * @param extents where its parts are
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
public record Image(
        Program program,
        Invocation invocation,
        long bias,
        long entry,
        long heapStart,
        long mappingTop,
        long stack,
        byte[] auxiliaryVector,
        Extents extents) {
    /**
     * Some addresses.
     *
     * @param start the first
     * @param end the one after the last
     */
    public record Range(long start, long end) {}

    /**
     * What {@code /proc} tells of a program's layout.
     *
     * @param code its executable segments
     * @param data the part of its last segment that comes from the file
     * @param arguments the strings of argv
     * @param environment the strings of envp
     */
    public record Extents(Range code, Range data, Range arguments, Range environment) {}

    public Platform platform() {
        return program.platform();
    }

    public LinuxAbi abi() {
        return program.abi();
    }

    public AbiTable table() {
        return program.table();
    }

    /** The first instruction of the program's own file. */
    public long programEntry() {
        return program.main().elf().entry() + bias;
    }

    /** The absolute path of the program's file. */
    public String executable() {
        return program.main().file().path();
    }
}
