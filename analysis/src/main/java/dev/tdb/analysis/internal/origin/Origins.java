package dev.tdb.analysis.internal.origin;

import dev.tdb.analysis.internal.heap.Allocator;
import dev.tdb.analysis.internal.symbols.Place;
import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.analysis.internal.value.BadQuestion;
import dev.tdb.analysis.internal.value.Values;
import dev.tdb.engine.internal.timeline.Excursion;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.op.Opcode;
import dev.tdb.sdt.internal.op.Raise;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds where a value of the present came from. */
public final class Origins {
    private static final int MOST_BYTES = 256;
    private static final int STEPS_TO_TRAP = 10;

    /** SIGFPE, in gdb's numbering. */
    private static final int ARITHMETIC_ERROR = 8;

    /**
     * What was found.
     *
     * @param text whole lines for the user
     * @param time where the debugger is best left, if not where it is
     */
    public record Answer(String text, OptionalLong time) {}

    /**
     * A register's value in a frame that is not the newest.
     *
     * @param stackPointer that frame's, with any bias
     * @param framePointer the same
     * @param value what the debugger found for the register there
     */
    public record Outer(long stackPointer, long framePointer, long value) {}

    private final GuestSystem system;
    private final int tid;
    private final Symbols symbols;
    private final Subject subject;
    private final Journey journey;
    private final Tracer tracer;
    private final Place faulting;
    private final boolean checked;

    /** Each object follows one value of a thread, from where the excursion has just begun.
     *
     * @param checked whether a checker runs, whose stops count as faults
     */
    public Origins(Excursion excursion, GuestThread thread, Symbols symbols, boolean checked) {
        this.symbols = symbols;
        this.checked = checked;
        system = excursion.system();
        tid = thread.tid();
        subject = new Subject(thread.process().machine(), checked ? allocators(thread.process()) : Map.of());
        journey = new Journey(excursion, subject);
        tracer = new Tracer(journey, subject, this::isAddressing);
        faulting = symbols.placeOf(thread.process(), thread.cpu().pc());
    }

    public Answer ofMemory(long address, long size) {
        if (size > MOST_BYTES) {
            throw new BadQuestion("that has " + size + " bytes; name a part of it with at most " + MOST_BYTES);
        }
        byte[] bytes = new byte[(int) size];
        if (thread().readMemory(address, bytes) < size) {
            throw new BadQuestion("there is no memory at " + Values.hex(address));
        }
        Kernel kernel = tracer.kernel();
        for (int i = 0; i < size; i++) {
            Strand strand = new Strand(new Spot.Cell(address + i), 0xff, bytes[i], system.time());
            for (GuestThread thread : thread().process().threads()) {
                Strand held = strand.spot instanceof Spot.Cell
                        ? kernel.inWindow(strand, thread, subject.linkage().homes(thread.cpu()))
                        : null;
                strand = held == null ? strand : held;
            }
            tracer.follow(strand);
        }
        String what = size <= Long.BYTES ? Values.hex(Values.of(subject.memory(), bytes, (int) size)) : size + " bytes";
        return answer(what + " at " + Values.hex(address));
    }

    /** Follows the low bytes of the register that gdb knows by a name. */
    public Answer ofRegister(String name, long size, @Nullable Outer outer) {
        CpuState cpu = thread().cpu();
        RegisterBits bits = RegisterBits.find(subject, cpu, name);
        int slot = bits.slot();
        long mask = bits.mask()
                & -1L >>> -(Byte.SIZE * Math.min(size == 0 ? Long.BYTES : size, Long.BYTES)) << bits.shift();
        Spot spot = outer == null
                ? subject.spotOf(tid, slot, subject.stackPointer(cpu), subject.framePointer(cpu))
                : subject.spotOf(tid, slot, outer.stackPointer(), outer.framePointer());
        if (outer != null && spot instanceof Spot.Plain) {
            throw new BadQuestion("callees do not keep $" + name + "; go back to that frame with reverse-finish first");
        }
        Strand strand =
                new Strand(spot, mask, outer == null ? cpu.get(Hunt.registerOf(slot)) : outer.value(), system.time());
        tracer.follow(strand);
        return answer(Values.hex(strand.value >>> bits.shift()) + " in $" + name);
    }

    /** Follows the address, or the divisor, that the thread's next instruction fails for. */
    public Answer ofFault() {
        CpuState cpu = thread().cpu();
        boolean fetches = cpu.pc() % Isa.INSTRUCTION_SIZE == 0
                && subject.memory().accessible(cpu.pc(), Isa.INSTRUCTION_SIZE, GuestMemory.EXECUTE) > 0;
        if (!fetches) {
            follow(RegisterFile.TARGET, cpu.pc());
            return answer("the jump's target " + Values.hex(cpu.pc()));
        }
        DryRun dry = subject.dryRun(cpu);
        if (dry.isHelped() && !dry.fails() && thread().stopSignal() != 0 && subject.slideAt(cpu.pc()) < 0) {
            follow(RegisterFile.slot(subject.linkage().framePointer()), subject.framePointer(cpu));
            String what = "the frame pointer " + Values.hex(subject.framePointer(cpu));
            tracer.undo(stepOf(cpu, List.of()));
            return answer(what);
        }
        List<Deed> deeds = dry.deeds();
        if (checked && thread().stopSignal() == 0) {
            return ofFinding(cpu, deeds);
        }
        // Alpha's kernel refuses some accesses that its instructions leave to it.
        int last = dry.fails() ? deeds.size() - 1 : indexOfMisaligned(deeds);
        Deed failed = thread().stopSignal() == 0 || last < 0 ? null : deeds.get(last);
        Deed test = last < 1 ? null : deeds.get(last - 1);
        String what;
        if (failed != null && failed.isAccess()) {
            follow(failed.op().a(), failed.a() - failed.op().constant());
            what = "the address " + Values.hex(failed.a());
        } else if (failed != null && failed.is(Opcode.RAISE) && failed.op().b() != RegisterFile.ZERO) {
            follow(failed.op().b(), failed.b() - failed.op().constant());
            what = "the address " + Values.hex(failed.b());
        } else if (failed != null && isDivision(failed, test)) {
            tracer.follow(new Strand(
                    new Spot.Plain(tid, Objects.requireNonNull(test).op().a()), -1, 0, system.time()));
            what = "the divisor 0";
        } else if (thread().stopSignal() == ARITHMETIC_ERROR && followsTrap(cpu.pc())) {
            tracer.follow(new Strand(new Spot.Plain(tid, lastTestedForZero()), -1, 0, system.time()));
            return answer("the divisor 0");
        } else {
            throw nothingToFollow();
        }
        tracer.undo(stepOf(cpu, deeds.subList(0, last)));
        return answer(what);
    }

    private boolean followsTrap(long pc) {
        return subject.opsAt(pc - Isa.INSTRUCTION_SIZE).stream()
                .anyMatch(op -> op.detail() instanceof Raise raise && raise.kind() == GuestFault.Kind.SOFTWARE_TRAP);
    }

    /** Where a library routine divides, it tests the divisor and then branches to a trap. */
    private int lastTestedForZero() {
        long now = system.time();
        List<Step> steps = journey.tape(Math.max(journey.start(), now - STEPS_TO_TRAP), now);
        for (Step step : steps.reversed()) {
            for (int slot : subject.decidersAt(step.pc())) {
                if (step.tid() == tid && thread().cpu().get(Hunt.registerOf(slot)) == 0) {
                    return slot;
                }
            }
        }
        throw nothingToFollow();
    }

    /** Follows the address that the next instruction uses, or else the registers that decide it. */
    private Answer ofFinding(CpuState cpu, List<Deed> deeds) {
        for (int i = 0; i < deeds.size(); i++) {
            Deed access = deeds.get(i);
            if (access.isAccess()) {
                follow(access.op().a(), access.a() - access.op().constant());
                tracer.undo(stepOf(cpu, deeds.subList(0, i)));
                return answer("the address " + Values.hex(access.a()));
            }
        }
        Set<Integer> slots = subject.decidersAt(cpu.pc());
        if (slots.isEmpty()) {
            throw nothingToFollow();
        }
        for (int slot : slots) {
            Spot spot = subject.spotOf(tid, slot, subject.stackPointer(cpu), subject.framePointer(cpu));
            tracer.follow(new Strand(spot, subject.addressMask(), cpu.get(Hunt.registerOf(slot)), system.time()));
        }
        return answer("what decides this branch", origin -> origin.kind() == Origin.Kind.CONSTANT);
    }

    private static BadQuestion nothingToFollow() {
        return new BadQuestion(
                "the program has not stopped for a bad pointer; name a value, as in 'tdb origin p->next'");
    }

    private Map<Long, Allocator> allocators(GuestProcess process) {
        Map<Long, Allocator> entries = new HashMap<>();
        Linkage linkage = process.machine().isa().debugView().linkage();
        for (Allocator function : Allocator.values()) {
            for (Symbol symbol : symbols.lookup(process, function.symbol())) {
                entries.put(symbol.address(), function);
                entries.put(linkage.commonEntry(process.machine().memory(), symbol.address()), function);
            }
        }
        return entries;
    }

    private static boolean isDivision(Deed failed, @Nullable Deed test) {
        return failed.op().detail() instanceof Raise raise
                && raise.kind() != GuestFault.Kind.SYSTEM_CALL
                && test != null
                && test.is(Opcode.BRANCH)
                && test.a() == 0
                && test.op().a() != RegisterFile.ZERO;
    }

    private static int indexOfMisaligned(List<Deed> deeds) {
        for (int i = 0; i < deeds.size(); i++) {
            if (deeds.get(i).isAccess()
                    && deeds.get(i).a() % deeds.get(i).op().width().size() != 0) {
                return i;
            }
        }
        return -1;
    }

    private void follow(int slot, long address) {
        if (slot == RegisterFile.ZERO) {
            throw new BadQuestion("the address is a constant of this very instruction");
        }
        Strand strand = new Strand(new Spot.Plain(tid, slot), subject.addressMask(), address, system.time());
        strand.traits.add(Strand.Trait.ADDRESS);
        tracer.follow(strand);
    }

    private Step stepOf(CpuState cpu, List<Deed> deeds) {
        return new Step(
                system.time(),
                tid,
                cpu.pc(),
                subject.stackPointer(cpu),
                subject.framePointer(cpu),
                List.copyOf(deeds),
                Step.Kind.INSTRUCTION,
                "");
    }

    /** An offset or index is part of the access on the faulting line, and in the library code that has the fault. */
    private boolean isAddressing(Strand strand, Step step) {
        Hop first = strand.trail;
        if (first == null && faulting.object().isEmpty()) {
            return true;
        }
        Place place = symbols.placeOf(journey.process(), step.pc());
        if (faulting.line() != 0) {
            return place.line() == faulting.line() && place.function().equals(faulting.function());
        }
        for (Hop hop = first; hop != null; hop = hop.later()) {
            if (hop.access() != null) {
                return false;
            }
        }
        return place.line() == 0 && place.object().equals(faulting.object());
    }

    private Answer answer(String what) {
        return answer(what, Origin::isPadding);
    }

    /** Origins that are {@code dull} are told only if there is no other. */
    private Answer answer(String what, Predicate<Origin> dull) {
        try {
            List<Origin> origins = new ArrayList<>(tracer.trace());
            if (!origins.stream().allMatch(dull)) {
                origins.removeIf(dull);
            }
            journey.seek(journey.present());
            String story = new Story(journey, subject, symbols).tell(journey.process(), origins);
            return new Answer("Following " + what + " backwards.\n" + story, Story.timeOf(origins.getFirst()));
        } catch (Journey.Interrupted e) {
            throw new BadQuestion("interrupted; the value was followed back to time " + tracer.time());
        }
    }

    private GuestThread thread() {
        return Objects.requireNonNull(system.thread(tid));
    }
}
