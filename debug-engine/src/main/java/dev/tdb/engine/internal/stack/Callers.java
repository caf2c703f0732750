package dev.tdb.engine.internal.stack;

import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.isa.CallStack.Landing;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The frames of one thread of an attached process, for as long as it stands still. */
public final class Callers {
    private final GuestThread thread;
    private final CpuState cpu;
    private final CallFollower follower;
    private final Isa isa;
    private final Linkage linkage;
    private final GuestMemory memory;

    /** The known frames by the place that each leads back to, as far as anybody has asked. */
    private final Map<Frame.Place, Frame> indexed = new HashMap<>();

    private @Nullable Frame unindexed;

    public Callers(GuestThread thread) {
        this.thread = thread;
        cpu = thread.cpu();
        follower = Objects.requireNonNull(thread.process().machine().follower());
        isa = thread.process().machine().isa();
        linkage = isa.debugView().linkage();
        memory = thread.process().machine().memory();
        unindexed = cpu.calls().top();
    }

    /** Whether these are still the frames of a thread. Going back in time replaces a thread's registers. */
    public boolean isOf(GuestThread other) {
        return other.cpu().equals(cpu);
    }

    /** Whether nothing called the function that is to go on at a place; empty if only a replay could tell. */
    public Optional<Boolean> isOutermost(Frame.Place place) {
        if (place.equals(place())) {
            return isWhole() ? Optional.of(cpu.calls().top() == null) : Optional.empty();
        }
        Frame frame = known(place);
        if (follower.landing(place.pc()) == Landing.WILD || (frame != null && frame.older() != null)) {
            return Optional.of(false);
        }
        return isWhole() && frame != null ? Optional.of(true) : linkage.isOutermost(place.stackPointer(), this::word);
    }

    /** Where the thread stands. */
    public Frame.Place place() {
        return follower.placeOf(cpu);
    }

    /** The frame that the running function leads back to: known, or else guessed; or null. */
    public @Nullable Frame innermost() {
        Frame top = cpu.calls().top();
        return top != null || isWhole() ? top : plausible(linkage.guessCall(cpu, memory, this::word));
    }

    /** The same for the function that is to go on at a place. */
    public @Nullable Frame beyond(Frame.Place place) {
        Frame frame = known(place);
        if (frame != null && (frame.older() != null || isWhole())) {
            return frame.older();
        }
        return follower.landing(place.pc()) == Landing.RETURN_SITE
                ? plausible(linkage.guessCall(place.stackPointer(), this::word))
                : null;
    }

    /** The frame that leads back to a place, or null if no call can have made one. */
    public @Nullable Frame leadingTo(Frame.Place place) {
        Frame frame = known(place);
        if (frame != null || follower.landing(place.pc()) != Landing.RETURN_SITE) {
            return frame;
        }
        long before = place.pc() - Isa.INSTRUCTION_SIZE;
        long site = linkage.returnAddress(memory, before) == place.pc() ? before : place.pc();
        return Frame.ofCall(site, place.stackPointer(), new long[0]);
    }

    /** The place that a frame leads back to. */
    public Frame.Place placeOf(Frame frame) {
        long pc = frame.kind() == Frame.Kind.CALL ? linkage.returnAddress(memory, frame.pc()) : frame.pc();
        return new Frame.Place(pc, frame.stackPointer());
    }

    /** What is known of the registers there, by gdb's numbers. */
    public Map<Integer, Long> registers(Frame frame) {
        if (frame.kind() == Frame.Kind.CALL) {
            return linkage.registersOf(frame, memory, this::word);
        }
        DebugView view = isa.debugView();
        Map<Integer, Long> registers = new HashMap<>();
        for (int number = 0;
                frame.kind() != Frame.Kind.DEBUGGER && number < view.registers().size();
                number++) {
            registers.put(number, frame.register(number));
        }
        if (frame.kind() == Frame.Kind.HANDLER) {
            linkage.setPc(registers, frame.pc());
        }
        return registers;
    }

    private boolean isWhole() {
        return cpu.calls().isWhole();
    }

    private @Nullable Frame known(Frame.Place place) {
        for (; unindexed != null && !indexed.containsKey(place); unindexed = unindexed.older()) {
            indexed.putIfAbsent(placeOf(unindexed), unindexed);
        }
        return indexed.get(place);
    }

    private @Nullable Frame plausible(@Nullable Frame guess) {
        return guess == null || follower.landing(placeOf(guess).pc()) == Landing.WILD ? null : guess;
    }

    /** A word of the stack, which is 0 where nothing is mapped. */
    private long word(long address) {
        ByteBuffer bytes = ByteBuffer.allocate(isa.addressBits() / Byte.SIZE).order(isa.byteOrder());
        thread.readMemory(address, bytes.array());
        return bytes.capacity() == Long.BYTES ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
    }
}
