package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.api.Register;

/** Where each register lies in the one array that ops work on. A <em>slot</em> is how an op names a register. */
public final class RegisterFile {
    public static final int WINDOW = Register.WINDOW.index();
    /** Always 0. */
    public static final int ZERO = 256;
    /** The target of a computed jump, held while its delay slot runs. */
    public static final int TARGET = 257;
    /** The third argument of a helper. */
    public static final int ARGUMENT = 258;

    /** What was left of its budget when compiled code last came back to Java. */
    public static final int BUDGET = 259;

    /** What the host's registers had then, by their numbers. */
    public static final int SAVED = 260;

    public static final int PRIVATE = SAVED + 32;
    public static final int TEMPORARY = PRIVATE + 128;
    /** An instruction that stores needs no more temporaries than these. Those of a watch's condition lie beyond. */
    public static final int INSTRUCTION_TEMPORARIES = 256;

    /** From here up to the windowed slots, compiled code keeps its stretches of watched pages. */
    public static final int STRETCHES = TEMPORARY + INSTRUCTION_TEMPORARIES + 1024;

    /** Slots from here on are relative to the window. A power of two, so that one shift tells them apart. */
    public static final int WINDOWED = 2048;
    /** The window offset stays below this power of two. */
    public static final int WINDOW_LIMIT = 2048;

    public static final int SLOTS = WINDOWED + 32;
    public static final int SIZE = SLOTS + WINDOW_LIMIT;

    private RegisterFile() {}

    public static int slot(Register register) {
        return register.index()
                + switch (register.bank()) {
                    case FIXED -> 0;
                    case WINDOWED -> WINDOWED;
                    case PRIVATE -> PRIVATE;
                    case TEMPORARY -> TEMPORARY;
                };
    }

    public static boolean isTemporary(int slot) {
        return slot >= TEMPORARY && slot < STRETCHES;
    }

    public static boolean isGuest(int slot) {
        return slot < ZERO || slot >= WINDOWED;
    }
}
