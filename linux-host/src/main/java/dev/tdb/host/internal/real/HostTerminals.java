package dev.tdb.host.internal.real;

import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and sets terminals, and at the end puts the user's own back as the guest found it. */
final class HostTerminals {
    private static final int TCGETS = 0x5401;
    private static final int TCSETS = 0x5402;
    private static final int TIOCGWINSZ = 0x5413;
    private static final int TIOCSWINSZ = 0x5414;
    private static final long DEV_TTY = 0x500;

    /** Linux's {@code termios}: four flag words, the line discipline, and the control characters. */
    private static final int SIZE = 36;

    private static final int FLAG_WORDS = 4;
    private static final int OUTPUT_FLAGS_AT = 4;
    private static final int CHARACTERS_AT = 17;
    private static final int WINDOW_FIELDS = 4;

    private record Settings(int descriptor, byte[] struct) {}

    private final Scratch scratch;
    private final Map<FileId, Settings> originals = new LinkedHashMap<>();

    /** The settings that the guest gets back, newest terminal first. */
    private final List<Settings> whileBorrowed = new ArrayList<>();

    /** The settings whose output flags the guest gets back, in that order. */
    private final List<Settings> whilePrinting = new ArrayList<>();

    private boolean sharedWithDebugger;

    HostTerminals(Scratch scratch) {
        this.scratch = scratch;
    }

    synchronized Reply perform(Request request, Descriptor terminal, Undo.@Nullable Log undos) {
        setBorrowed(false);
        long struct = scratch.reserve(SIZE);
        Packer out = new Packer();
        switch (request.op()) {
            case GET_TERMINAL -> {
                Sys.call(Call.IOCTL, terminal.fd(), TCGETS, struct);
                for (int word = 0; word < FLAG_WORDS; word++) {
                    out.number(Integer.toUnsignedLong(Native.getInt(struct + (long) word * Integer.BYTES)));
                }
                for (int at = CHARACTERS_AT; at < SIZE; at++) {
                    out.number(Native.getByte(struct + at));
                }
            }
            case GET_WINDOW -> {
                Sys.call(Call.IOCTL, terminal.fd(), TIOCGWINSZ, struct);
                for (int field = 0; field < WINDOW_FIELDS; field++) {
                    out.number(Native.getShort(struct + (long) field * Short.BYTES));
                }
            }
            case SET_WINDOW -> {
                for (int field = 0; field < WINDOW_FIELDS; field++) {
                    Native.putShort(struct + (long) field * Short.BYTES, request.integer(1 + field));
                }
                Sys.call(Call.IOCTL, terminal.fd(), TIOCSWINSZ, struct);
            }
            default -> change(terminal, new Unpacker(request.data()), undos);
        }
        return Reply.of(out.toBytes());
    }

    /** Any thread may call this. */
    synchronized void share(TerminalUser user) {
        sharedWithDebugger = true;
        setBorrowed(user == TerminalUser.DEBUGGER);
        if (user == TerminalUser.DEBUGGER_PRINTING) {
            for (Settings original : List.copyOf(originals.values()).reversed()) {
                setOutputFlags(original).ifPresent(whilePrinting::addFirst);
            }
        }
    }

    /** Hears that a host program, such as {@code stty}, gets a descriptor, by which it may change a terminal unseen. */
    synchronized void lending(Descriptor file) {
        if (sharedWithDebugger) {
            long struct = scratch.reserve(SIZE);
            if (file.opened().type() == FileStatus.CHARACTER_DEVICE
                    && Sys.attempt(Call.IOCTL, file.fd(), TCGETS, struct) == 0) {
                keepOriginal(file, Native.getBytes(struct, SIZE));
            }
        }
    }

    private synchronized void setBorrowed(boolean borrowed) {
        while (!whilePrinting.isEmpty()) {
            setOutputFlags(whilePrinting.removeFirst());
        }
        if (originals.isEmpty() || borrowed != whileBorrowed.isEmpty()) {
            return;
        }
        try (Scratch own = new Scratch()) {
            List<Settings> wanted = borrowed ? List.copyOf(originals.values()).reversed() : List.copyOf(whileBorrowed);
            whileBorrowed.clear();
            for (Settings terminal : borrowed ? wanted : List.<Settings>of()) {
                long struct = own.bytes(terminal.struct());
                Sys.attempt(Call.IOCTL, terminal.descriptor(), TCGETS, struct);
                whileBorrowed.add(new Settings(terminal.descriptor(), Native.getBytes(struct, SIZE)));
            }
            for (Settings terminal : wanted) {
                Sys.attempt(Call.IOCTL, terminal.descriptor(), TCSETS, own.bytes(terminal.struct()));
            }
        }
    }

    /** Newest first, since two files may be one terminal. */
    synchronized void restore() {
        whileBorrowed.clear();
        whilePrinting.clear();
        for (Settings original : List.copyOf(originals.values()).reversed()) {
            Sys.attempt(Call.IOCTL, original.descriptor(), TCSETS, scratch.bytes(original.struct()));
            Sys.close(original.descriptor());
        }
        originals.clear();
    }

    /** Returns the settings from before, if it changed them. Few guests touch these flags. */
    private static Optional<Settings> setOutputFlags(Settings wanted) {
        try (Scratch own = new Scratch()) {
            long struct = own.bytes(wanted.struct());
            int flags = Native.getInt(struct + OUTPUT_FLAGS_AT);
            Sys.attempt(Call.IOCTL, wanted.descriptor(), TCGETS, struct);
            if (Native.getInt(struct + OUTPUT_FLAGS_AT) == flags) {
                return Optional.empty();
            }
            Settings before = new Settings(wanted.descriptor(), Native.getBytes(struct, SIZE));
            Native.putInt(struct + OUTPUT_FLAGS_AT, flags);
            Sys.attempt(Call.IOCTL, wanted.descriptor(), TCSETS, struct);
            return Optional.of(before);
        }
    }

    private void keepOriginal(Descriptor terminal, byte[] before) {
        FileStatus status = terminal.opened();
        if ((terminal.isInherited() || status.specialDevice() == DEV_TTY) && !originals.containsKey(status.id())) {
            int own = (int) Sys.call(Call.FCNTL, terminal.fd(), Descriptor.F_DUPFD_CLOEXEC, 0);
            originals.put(status.id(), new Settings(own, before));
        }
    }

    private void change(Descriptor terminal, Unpacker wanted, Undo.@Nullable Log undos) {
        long struct = scratch.reserve(SIZE);
        Sys.call(Call.IOCTL, terminal.fd(), TCGETS, struct);
        byte[] before = Native.getBytes(struct, SIZE);
        keepOriginal(terminal, before);
        for (int word = 0; word < FLAG_WORDS; word++) {
            Native.putInt(struct + (long) word * Integer.BYTES, wanted.integer());
        }
        for (int at = CHARACTERS_AT; at < SIZE && wanted.hasMore(); at++) {
            Native.putByte(struct + at, wanted.integer());
        }
        Sys.call(Call.IOCTL, terminal.fd(), TCSETS, struct);
        if (undos != null) {
            undos.add(remaining -> {
                setBorrowed(false);
                Sys.call(Call.IOCTL, terminal.fd(), TCSETS, scratch.bytes(before));
            });
        }
    }
}
