package dev.tdb.sdt.internal.isa;

import org.jspecify.annotations.Nullable;

/** A place where a thread is to go on once what it does now is over. It never changes, so stacks share their ends. */
public final class Frame {
    /** What left the place. */
    public enum Kind {
        /** A call. It keeps the frame pointer and then {@link Linkage#preserved}. */
        CALL,
        /** The kernel's call of a signal handler, which returns to a trampoline. It keeps all registers. */
        HANDLER,
        /** A signal. It keeps all registers. */
        SIGNAL,
        /** A debugger, to call a function. It keeps no register. */
        DEBUGGER
    }

    /** An instruction, as one invocation of its function runs it. The stack pointer has any bias. */
    public record Place(long pc, long stackPointer) {}

    /**
     * Where a frame was made.
     *
     * @param place the last instruction of a call, or else the first of the function
     * @param isCall which of the two
     */
    public record Origin(Place place, boolean isCall) {}

    private final Kind kind;
    private final long pc;
    private final long stackPointer;
    private final Origin origin;
    private final long[] registers;
    private final @Nullable Frame older;
    private final int depth;
    private final boolean whole;

    Frame(
            Kind kind,
            long pc,
            long stackPointer,
            Origin origin,
            long[] registers,
            @Nullable Frame older,
            boolean whole) {
        this.whole = whole;
        this.kind = kind;
        this.pc = pc;
        this.stackPointer = stackPointer;
        this.origin = origin;
        this.registers = registers;
        this.older = older;
        this.depth = older == null ? 1 : older.depth + 1;
    }

    /** The frame of a call that returns to {@code site}, with nothing known beyond it. */
    public static Frame ofCall(long site, long stackPointer, long[] registers) {
        return ofCall(site, stackPointer, registers, null, false);
    }

    static Frame ofCall(long site, long stackPointer, long[] registers, @Nullable Frame older, boolean whole) {
        Origin origin = new Origin(new Place(site - Isa.INSTRUCTION_SIZE, stackPointer), true);
        return new Frame(Kind.CALL, site, stackPointer, origin, registers, older, whole);
    }

    public Kind kind() {
        return kind;
    }

    public long pc() {
        return pc;
    }

    /** The value of the register, with any bias. */
    public long stackPointer() {
        return stackPointer;
    }

    public Origin origin() {
        return origin;
    }

    /** Whether it leads back to just after the call that made it. */
    public boolean isPlain() {
        return origin.isCall() && origin.place().pc() == pc - Isa.INSTRUCTION_SIZE;
    }

    /** One of the registers that its kind keeps. "All" are numbered as in {@link DebugView#registers}. */
    public long register(int index) {
        return registers[index];
    }

    public @Nullable Frame older() {
        return older;
    }

    /** How many frames there are from this one outwards. */
    public int depth() {
        return depth;
    }

    /** As {@link CallStack#isWhole}, for the stack that it is in. */
    boolean isWhole() {
        return whole;
    }

    /** Whether a thread that is here has come back to this frame. */
    public boolean isAt(long address, long pointer) {
        return pointer == stackPointer && (kind == Kind.CALL ? isReturnTo(pc, address) : address == pc);
    }

    /** Some conventions return one word further, past a note for the callee. */
    static boolean isReturnTo(long site, long address) {
        return ((address - site) & ~(long) Isa.INSTRUCTION_SIZE) == 0;
    }
}
