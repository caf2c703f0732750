package dev.tdb.linux.internal.loader;

import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.LinuxAbi;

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
        byte[] auxiliaryVector) {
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
