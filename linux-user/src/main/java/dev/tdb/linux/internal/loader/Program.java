package dev.tdb.linux.internal.loader;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.linux.internal.file.Executable;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.quirk.Quirk;
import org.jspecify.annotations.Nullable;

/**
 * A program that has been read and checked.
 *
 * @param abi the ABI that runs it
 * @param table that ABI's table
 * @param platform what it sees around it
 * @param main its own file
 * @param interpreter its dynamic linker, if it has one
 */
public record Program(
        LinuxAbi abi,
        AbiTable table,
        Platform platform,
        Part main,
        @Nullable Part interpreter) {
    /**
     * One of a program's files.
     *
     * @param file where it came from
     * @param elf what it holds
     */
    public record Part(Executable file, ElfFile elf) {}

    /** Checks a file, and finds and checks its interpreter. */
    public static Program of(Executable file, Abis abis, ProcessFiles files) throws LoadException {
        ElfFile elf = Diagnosis.open(file.content());
        LinuxAbi abi = Diagnosis.check(elf, abis);
        files.useSysroot(abi.platform());
        ElfFile.Segment named = elf.segment(ElfFile.PT_INTERP);
        Part interpreter = null;
        if (named != null) {
            elf.requireInFile(named.offset(), named.fileSize(), "the loader's name");
            interpreter = openInterpreter(elf.string(named.offset()), abi, abis, files);
        }
        int flags = files.shared().system().quirks().has(Quirk.PLAIN_LOADING) ? 0 : elf.flags();
        return new Program(abi, abis.table(abi), abi.platformFor(flags), new Part(file, elf), interpreter);
    }

    private static Part openInterpreter(String path, LinuxAbi abi, Abis abis, ProcessFiles files) throws LoadException {
        String advice = "; give the folder that holds the " + abi.isa().name() + " libraries with -L";
        try {
            Executable file = files.openExecutable(PathResolver.WORKING_FOLDER, path);
            ElfFile elf = Diagnosis.open(file.content());
            if (!abi.equals(Diagnosis.check(elf, abis))) {
                throw LoadException.format("built for another ABI");
            }
            return new Part(file, elf);
        } catch (ErrnoException e) {
            String root = files.sysroot().root();
            String places = root.isEmpty() ? String.join(", ", abi.platform().sysroots()) : ByteStrings.quote(root);
            String problem = e.errno() == Errno.ENOENT
                    ? " was not found, nor under " + places
                    : " cannot be read (" + e.errno() + ")";
            throw new LoadException(e.errno(), "its loader " + ByteStrings.quote(path) + problem + advice);
        } catch (LoadException e) {
            throw new LoadException(
                    Errno.ELIBBAD,
                    "its loader " + ByteStrings.quote(path) + " is unusable (" + e.getMessage() + ")" + advice);
        }
    }
}
