package dev.tdb.sdt.internal.decode;

import dev.tdb.sdt.internal.isa.CallStack;
import dev.tdb.sdt.internal.isa.CallStack.Landing;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.op.Hardware;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@link CallStack}s of an address space's threads true through all that is no ordinary call or return: long
 * jumps, switches of stacks, signals and a debugger's edits.
 */
public final class CallFollower {
    /** A call, its delay slot and a note for the callee. */
    private static final int LONGEST_CALL = 3 * Isa.INSTRUCTION_SIZE;

    private final Hardware hardware;
    private final Decoder decoder;
    private final DebugView view;
    private final Linkage linkage;

    /** The instructions that have been seen to leave several frames at once. */
    private final Set<Long> leaps = new HashSet<>();

    private @Nullable Consumer<Frame.Place> listener;

    CallFollower(Hardware hardware, Decoder decoder) {
        this.hardware = hardware;
        this.decoder = decoder;
        view = hardware.isa().debugView();
        linkage = view.linkage();
    }

    /** Sets who hears where an instruction lands that unwinds the stack, as for longjmp or an exception. */
    public void onLeap(@Nullable Consumer<Frame.Place> value) {
        listener = value;
    }

    /** Comes before the kernel sets a thread up for a signal's handler; {@link #enteredHandler} takes the result. */
    public long[] registers(CpuState thread) {
        long[] values = new long[view.registers().size()];
        for (int number = 0; number < values.length; number++) {
            values[number] = view.read(thread, number);
        }
        return values;
    }

    public Frame.Place placeOf(CpuState thread) {
        return new Frame.Place(thread.pc(), stackPointer(thread));
    }

    private long stackPointer(CpuState thread) {
        return thread.get(linkage.stackPointer()) & hardware.addressMask();
    }

    /** Notes that a thread which was interrupted at a place, with these registers, now stands at a signal's handler. */
    public void enteredHandler(CpuState thread, Frame.Place interrupted, long[] registers) {
        Frame.Place entry = placeOf(thread);
        CallStack calls = thread.calls();
        calls.push(Frame.Kind.SIGNAL, interrupted.pc(), interrupted.stackPointer(), entry, registers);
        calls.push(Frame.Kind.HANDLER, linkage.returnAddress(thread), entry.stackPointer(), entry, registers(thread));
    }

    /**
     * Notes that the kernel has put a thread elsewhere: back from a handler, or into a saved context. Returns the frame
     * that it has come back to, if that is known.
     */
    public @Nullable Frame diverted(CpuState thread) {
        CallStack calls = thread.calls();
        long stackPointer = stackPointer(thread);
        Frame reached = calls.returnFromTop(thread.pc(), stackPointer);
        if (reached != null) {
            return reached;
        }
        // A context that was saved inside a function such as setjmp goes on there.
        Frame top = calls.top();
        Landing landing = landing(thread.pc());
        long site = linkage.returnAddress(thread);
        boolean saved = landing == Landing.ELSEWHERE
                && (top == null || top.kind() != Frame.Kind.SIGNAL)
                && landing(site) == Landing.RETURN_SITE;
        reached = calls.jump(saved ? site : thread.pc(), stackPointer, saved ? Landing.RETURN_SITE : landing);
        if (saved && reached != null && linkage.isInLeaf(thread, hardware.memory())) {
            calls.reenter(reached, site, kept(thread));
        }
        return reached;
    }

    /** How an instruction may have left frames. */
    public enum Exit {
        NONE,
        RETURN,
        /** A computed jump, which mostly does not. */
        JUMP,
        /** A trap from which the kernel did not simply come back. */
        TRAP
    }

    /** Judges the instruction between two states of a thread. */
    public Exit exitBetween(CpuState before, CpuState after) {
        Instruction own = decoder.decodeIfThere(before.pc());
        boolean inSlot = before.npc() != before.pc() + Isa.INSTRUCTION_SIZE;
        Instruction jump = inSlot ? decoder.decodeIfThere(before.pc() - Isa.INSTRUCTION_SIZE) : own;
        Transfer transfer = jump == null ? null : jump.transfer();
        if (transfer == null) {
            boolean diverted = after.pc() != before.npc() && after.pc() != before.pc();
            return diverted && own != null && !own.completes() ? Exit.TRAP : Exit.NONE;
        } else if (transfer.isPlain() || transfer.purpose() == Purpose.CALL || transfer.runsSlot(true) != inSlot) {
            return Exit.NONE;
        }
        return transfer.purpose() == Purpose.RETURN
                ? Exit.RETURN
                : landing(after.pc()) == Landing.RETURN_SITE ? Exit.JUMP : Exit.NONE;
    }

    /** The frame that such an instruction came back to, if it is among those known before. */
    public @Nullable Frame reachedBy(CallStack before, CpuState after) {
        CpuState trial = after.copy();
        trial.calls().copyFrom(before);
        return diverted(trial);
    }

    /** Makes a debugger's change to a thread's registers. {@code mark} differs once the thread has run. */
    public void edit(CpuState thread, long mark, Runnable change) {
        thread.calls().beforeEdit(mark, thread.pc(), stackPointer(thread), linkage.returnAddress(thread));
        change.run();
        thread.calls().afterEdit(thread.pc(), stackPointer(thread), linkage.returnAddress(thread), kept(thread));
    }

    private long[] kept(CpuState thread) {
        long[] values = new long[1 + Linkage.MAX_PRESERVED];
        values[0] = thread.get(linkage.framePointer());
        for (int i = 0; i < linkage.preserved().size(); i++) {
            values[1 + i] = thread.get(linkage.preserved().get(i));
        }
        return values;
    }

    /** Notes a return or jump, made by the instruction at {@code from}, that is no return from a recent call. */
    void returned(CallStack calls, long from, long pc, long stackPointer) {
        if (calls.returnFromTop(pc, stackPointer) != null) {
            return;
        }
        Frame top = calls.top();
        boolean switches = calls.isParkedAt(pc, stackPointer);
        Landing landing = landing(pc);
        calls.jump(pc, stackPointer, landing);
        boolean unwinds = top == null
                ? landing == Landing.ELSEWHERE
                : !top.equals(calls.top()) && CallStack.isAtOrAbove(stackPointer, top.stackPointer());
        if (unwinds && !switches) {
            leaps.add(from);
            leapt(pc, stackPointer);
        }
    }

    boolean isLeap(long pc) {
        return leaps.contains(pc);
    }

    void leapt(long pc, long stackPointer) {
        if (listener != null) {
            listener.accept(new Frame.Place(pc, stackPointer));
        }
    }

    public Landing landing(long pc) {
        if (decoder.decodeIfThere(pc) == null) {
            return Landing.WILD;
        }
        for (long from = pc - Isa.INSTRUCTION_SIZE; from >= pc - LONGEST_CALL; from -= Isa.INSTRUCTION_SIZE) {
            Instruction before = decoder.decodeIfThere(from);
            Transfer transfer = before == null ? null : before.transfer();
            if (transfer != null && transfer.purpose() == Purpose.CALL) {
                long site = transfer.returnSite(Location.at(from)).pc();
                if (linkage.returnAddress(hardware.memory(), site) == pc) {
                    return Landing.RETURN_SITE;
                }
            }
        }
        return Landing.ELSEWHERE;
    }
}
