package dev.tdb.linux.internal.loader;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.linux.internal.abi.LinuxAbi;

/** Tells whether a file is a Linux program for an installed ABI, and if not, what it is instead. */
final class Diagnosis {
    private static final int ELFOSABI_GNU = 3;
    private static final int SOLARIS_SEGMENTS = 0x6ffffffa;
    private static final int LAST_SOLARIS_SEGMENT = 0x6fffffff;

    private Diagnosis() {}

    /** Reads a file's ELF header, or says what the file is. */
    static ElfFile open(Content content) throws LoadException {
        if (!ElfFile.isElf(content)) {
            byte[] start = new byte[8];
            content.read(0, start, 0, start.length);
            String magic = ByteStrings.of(start);
            if (magic.startsWith("#!")) {
                throw LoadException.format("a script, not an ELF file");
            } else if (magic.startsWith("\203\001") || magic.startsWith("\210\001")) {
                throw LoadException.format("an OSF/1 (Tru64) ECOFF file, not a Linux ELF program");
            } else if (magic.equals("!<arch>\n")) {
                throw LoadException.format("a static library, not a program");
            }
        }
        return new ElfFile(content);
    }

    /** Returns the ABI that runs a file. */
    static LinuxAbi check(ElfFile elf, Abis abis) throws LoadException {
        LinuxAbi abi = abis.find(elf);
        if (abi == null) {
            throw LoadException.format("an ELF file for " + machineName(elf.machine()) + "; tdb runs programs for "
                    + String.join(", ", abis.names()));
        }
        switch (elf.type()) {
            case ElfFile.ET_EXEC, ElfFile.ET_DYN -> checkSystem(elf);
            case ElfFile.ET_REL -> throw LoadException.format("an object file, not a program; link it first");
            case ElfFile.ET_CORE -> throw LoadException.format("a core file, not a program; open it with gdb");
            default -> throw LoadException.format("an ELF file of type " + elf.type() + ", not a program");
        }
        checkSegments(elf, abi.platform().addressLimit());
        return abi;
    }

    private static void checkSystem(ElfFile elf) throws LoadException {
        int system = elf.osAbi();
        if (system != 0 && system != ELFOSABI_GNU) {
            throw notLinux(systemName(system));
        }
        for (ElfFile.Segment segment : elf.segments()) {
            if (segment.type() >= SOLARIS_SEGMENTS && segment.type() <= LAST_SOLARIS_SEGMENT) {
                throw notLinux("a Solaris");
            }
            if (segment.type() == ElfFile.PT_INTERP) {
                String path = elf.string(segment.offset());
                if (path.endsWith("/ld.so.1")) {
                    throw notLinux("a Solaris");
                } else if (path.contains("/libexec/ld")) {
                    throw notLinux("a BSD");
                }
            }
        }
    }

    private static void checkSegments(ElfFile elf, long addressLimit) throws LoadException {
        long end = 0;
        boolean entryIsCode = false;
        for (ElfFile.Segment segment : elf.segments()) {
            if (segment.type() != ElfFile.PT_LOAD || segment.memorySize() == 0) {
                continue;
            }
            long start = segment.address();
            if (segment.fileSize() != 0) {
                elf.requireInFile(segment.offset(), segment.fileSize(), "a segment");
            }
            if (start < 0 || start >= addressLimit || (elf.type() == ElfFile.ET_EXEC && start == 0)) {
                throw LoadException.format("a bare-metal or kernel image, not a Linux program: it loads at 0x"
                        + Long.toHexString(start) + ", outside user space");
            }
            if (segment.memorySize() < segment.fileSize() || start < end) {
                throw LoadException.format("damaged ELF file: its segments overlap or have impossible sizes");
            }
            if (segment.memorySize() > addressLimit - start) {
                throw LoadException.format("a segment is too large for the address space");
            }
            end = start + segment.memorySize();
            entryIsCode |= (segment.flags() & ElfFile.PF_X) != 0 && elf.entry() >= start && elf.entry() < end;
        }
        if (elf.entry() == 0 && elf.type() == ElfFile.ET_DYN) {
            throw LoadException.format("a shared library, not a program");
        }
        if (!entryIsCode) {
            throw LoadException.format("damaged ELF file: its entry point is not in its code");
        }
    }

    private static LoadException notLinux(String system) {
        return LoadException.format(system + " program; tdb runs only Linux programs");
    }

    private static String systemName(int osAbi) {
        return switch (osAbi) {
            case 2 -> "a NetBSD";
            case 6 -> "a Solaris";
            case 9 -> "a FreeBSD";
            case 10 -> "an OSF/1 (Tru64)";
            case 12 -> "an OpenBSD";
            case 13 -> "an OpenVMS";
            case 255 -> "a bare-metal";
            default -> "an OS ABI " + osAbi;
        };
    }

    private static String machineName(int machine) {
        return switch (machine) {
            case 3 -> "x86";
            case 4 -> "m68k";
            case 8 -> "MIPS";
            case 20, 21 -> "PowerPC";
            case 22 -> "s390";
            case 40 -> "Arm";
            case 62 -> "x86-64";
            case 183 -> "AArch64";
            case 243 -> "RISC-V";
            default -> "machine type " + machine;
        };
    }
}
