package dev.tdb.linux.internal.loader;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Builds argc, argv, envp, the auxiliary vector and their strings at the top of a new stack. */
final class InitialStack {
    private static final int AT_PHDR = 3;
    private static final int AT_PHENT = 4;
    private static final int AT_PHNUM = 5;
    private static final int AT_PAGESZ = 6;
    private static final int AT_BASE = 7;
    private static final int AT_FLAGS = 8;
    private static final int AT_ENTRY = 9;
    private static final int AT_UID = 11;
    private static final int AT_EUID = 12;
    private static final int AT_GID = 13;
    private static final int AT_EGID = 14;
    private static final int AT_PLATFORM = 15;
    private static final int AT_HWCAP = 16;
    private static final int AT_CLKTCK = 17;
    private static final int AT_SECURE = 23;
    private static final int AT_RANDOM = 25;
    private static final int AT_EXECFN = 31;
    private static final int MAX_AUXILIARY_WORDS = 40;

    private final Program program;
    private final Invocation invocation;
    private final Loader.Context context;
    private final int wordSize;
    private final ByteBuffer words;
    private final ByteArrayOutputStream strings = new ByteArrayOutputStream();
    private long stringsStart;
    private long argumentsStart;
    private int auxiliaryStart;

    InitialStack(Program program, Invocation invocation, Loader.Context context) {
        this.program = program;
        this.invocation = invocation;
        this.context = context;
        this.wordSize = program.table().wordSize();
        int count = 3
                + invocation.arguments().size()
                + invocation.environment().size()
                + MAX_AUXILIARY_WORDS
                + firstPairs().size();
        this.words = ByteBuffer.allocate(count * wordSize).order(program.table().byteOrder());
    }

    /** Returns the address of argc. */
    long write(GuestMemory memory, long programHeaders, long interpreterBias, long entry) throws LoadException {
        Platform platform = program.platform();
        long size = context.random().length
                + length(List.of(platform.auxPlatform(), invocation.path()))
                + length(invocation.arguments())
                + length(invocation.environment());
        if (size + words.capacity() > Invocation.MAX_BYTES) {
            throw new LoadException(Errno.E2BIG, "its arguments and environment are over the limit of 2 MiB");
        }
        stringsStart = (platform.stackTop() - Long.BYTES - size) & -16;
        strings.writeBytes(context.random());
        long platformName = string(platform.auxPlatform());

        argumentsStart = stringsStart + strings.size();
        word(invocation.arguments().size());
        vector(invocation.arguments());
        vector(invocation.environment());

        auxiliaryStart = words.position();
        for (long value : firstPairs()) {
            word(value);
        }
        pair(AT_HWCAP, platform.hardwareCapabilities());
        pair(AT_PAGESZ, GuestMemory.PAGE_SIZE);
        pair(AT_CLKTCK, program.table().constant("USER_HZ"));
        pair(AT_PHDR, programHeaders);
        pair(AT_PHENT, program.main().elf().segmentEntrySize());
        pair(AT_PHNUM, program.main().elf().segmentCount());
        pair(AT_BASE, interpreterBias);
        pair(AT_FLAGS, 0);
        pair(AT_ENTRY, entry);
        pair(AT_UID, context.uid());
        pair(AT_EUID, context.euid());
        pair(AT_GID, context.gid());
        pair(AT_EGID, context.egid());
        pair(AT_SECURE, 0);
        pair(AT_RANDOM, stringsStart);
        pair(AT_EXECFN, string(invocation.path()));
        if (!platform.auxPlatform().isEmpty()) {
            pair(AT_PLATFORM, platformName);
        }
        pair(0, 0);

        long pointer = (stringsStart - words.position()) & -16;
        memory.poke(stringsStart, strings.toByteArray(), 0, strings.size());
        memory.poke(pointer, words.array(), 0, words.position());
        return pointer;
    }

    byte[] auxiliaryVector() {
        return Arrays.copyOfRange(words.array(), auxiliaryStart, words.position());
    }

    Image.Range arguments() {
        return new Image.Range(argumentsStart, argumentsStart + length(invocation.arguments()));
    }

    Image.Range environment() {
        return new Image.Range(arguments().end(), arguments().end() + length(invocation.environment()));
    }

    private List<Long> firstPairs() {
        return context.quirks().has(Quirk.PLAIN_LOADING)
                ? List.of()
                : program.platform().auxiliary();
    }

    private void vector(List<String> texts) {
        for (String text : texts) {
            word(string(text));
        }
        word(0);
    }

    private long string(String text) {
        long address = stringsStart + strings.size();
        strings.writeBytes(ByteStrings.bytes(text));
        strings.write(0);
        return address;
    }

    private void pair(int type, long value) {
        word(type);
        word(value);
    }

    private void word(long value) {
        if (wordSize == Long.BYTES) {
            words.putLong(value);
        } else {
            words.putInt((int) value);
        }
    }

    private static long length(List<String> texts) {
        long length = 0;
        for (String text : texts) {
            length += text.length() + 1;
        }
        return length;
    }
}
