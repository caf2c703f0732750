package dev.tdb.linux.internal.io;

import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.file.Terminal;

/**
 * Converts between a guest's {@code termios} and the generic settings of a {@link Terminal}, by the names of the bits.
 */
final class Termios {
    private static final String[] FIELDS = {"c_iflag", "c_oflag", "c_cflag", "c_lflag"};
    /** For each flag word, the names of its generic bits from the lowest up; a dash is a bit that is not carried. */
    private static final String[] BITS = {
        "IGNBRK BRKINT IGNPAR PARMRK INPCK ISTRIP INLCR IGNCR ICRNL IUCLC IXON IXANY IXOFF IMAXBEL IUTF8",
        "OPOST OLCUC ONLCR OCRNL ONOCR ONLRET OFILL OFDEL NL1 CR1 CR2 TAB1 TAB2 BS1 VT1 FF1",
        "- - - - CS6 CS7 CSTOPB CREAD PARENB PARODD HUPCL CLOCAL" + " -".repeat(18) + " CMSPAR CRTSCTS",
        "ISIG ICANON XCASE ECHO ECHOE ECHOK ECHONL NOFLSH TOSTOP ECHOCTL ECHOPRT ECHOKE FLUSHO - PENDIN IEXTEN EXTPROC"
    };

    private static final String[] CHARACTERS = ("VINTR VQUIT VERASE VKILL VEOF VTIME VMIN VSWTC VSTART VSTOP VSUSP VEOL"
                    + " VREPRINT VDISCARD VWERASE VLNEXT VEOL2")
            .split(" ", -1);
    /** In the order of their generic codes, which go on at {@link #HIGH_SPEEDS} after the sixteenth. */
    private static final int[] SPEEDS = {
        0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400,
        460800, 500000, 576000, 921600, 1000000, 1152000, 1500000, 2000000
    };

    private static final int HIGH_SPEEDS = 0x1001;
    private static final int SPEED_MASK = 0x100f;
    private static final int CONTROL = 2;
    private static final int LOCAL = 3;
    private static final int ICANON = 2;

    private final AbiTable table;

    Termios(AbiTable table) {
        this.table = table;
    }

    Struct toGuest(long[] settings, Layout layout) {
        Struct struct = layout.create();
        for (int word = 0; word < FIELDS.length; word++) {
            String[] names = BITS[word].split(" ", -1);
            long flags = 0;
            for (int bit = 0; bit < names.length; bit++) {
                flags |= (settings[word] >> bit & 1) * value(names[bit]);
            }
            struct.set(FIELDS[word], flags);
        }
        for (int i = 0; i < SPEEDS.length; i++) {
            if (code(i) == (settings[CONTROL] & SPEED_MASK)) {
                struct.set("c_cflag", struct.get("c_cflag") | value("B" + SPEEDS[i]));
                struct.setIfPresent("c_ispeed", SPEEDS[i]).setIfPresent("c_ospeed", SPEEDS[i]);
            }
        }
        for (int i = 0; i < CHARACTERS.length; i++) {
            if (isPresent(CHARACTERS[i], settings)) {
                struct.bytes()[place(layout, i)] = (byte) settings[Terminal.FLAG_WORDS + i];
            }
        }
        return struct;
    }

    /** Changes the settings that the guest's struct speaks of. */
    void fromGuest(Struct struct, Layout layout, long[] settings) {
        for (int word = 0; word < FIELDS.length; word++) {
            String[] names = BITS[word].split(" ", -1);
            for (int bit = 0; bit < names.length; bit++) {
                if (value(names[bit]) != 0) {
                    long on = (struct.get(FIELDS[word]) & value(names[bit])) != 0 ? 1 : 0;
                    settings[word] = (settings[word] & ~(1L << bit)) | on << bit;
                }
            }
        }
        for (int i = 0; i < SPEEDS.length; i++) {
            String name = "B" + SPEEDS[i];
            if (table.hasConstant(name) && value(name) == (struct.get("c_cflag") & value("CBAUD"))) {
                settings[CONTROL] = (settings[CONTROL] & ~SPEED_MASK) | code(i);
            }
        }
        for (int i = 0; i < CHARACTERS.length; i++) {
            if (isPresent(CHARACTERS[i], settings)) {
                settings[Terminal.FLAG_WORDS + i] = struct.bytes()[place(layout, i)] & 0xff;
            }
        }
    }

    /** An ABI may keep VMIN and VTIME where VEOF and VEOL are; the mode then says which pair is meant. */
    private boolean isPresent(String character, long[] settings) {
        boolean forLines = character.equals("VEOF") || character.equals("VEOL");
        boolean forBytes = character.equals("VMIN") || character.equals("VTIME");
        if ((forLines || forBytes) && value("VMIN") == value("VEOF")) {
            return forLines == ((settings[LOCAL] & ICANON) != 0);
        }
        return table.hasConstant(character);
    }

    private int place(Layout layout, int character) {
        return layout.field("c_cc").offset() + table.constant(CHARACTERS[character]);
    }

    private static int code(int speed) {
        return speed < 16 ? speed : HIGH_SPEEDS + speed - 16;
    }

    private long value(String name) {
        return !name.equals("-") && table.hasConstant(name) ? Integer.toUnsignedLong(table.constant(name)) : 0;
    }
}
