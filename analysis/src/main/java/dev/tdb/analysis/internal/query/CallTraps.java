package dev.tdb.analysis.internal.query;

import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.analysis.internal.value.Values;
import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.decode.Bare;
import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.decode.Transfer;
import dev.tdb.sdt.internal.isa.CallStack;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Productions at the entries of some functions of one address space and where they return, which pair the two. */
final class CallTraps<T> implements AutoCloseable {
    /** Hears of the calls. {@code T} is what it keeps of one. */
    interface Listener<T> {
        /** The thread has the registers of the entry. Null if the return is of no interest. */
        @Nullable
        T entered(GuestThread thread, Symbol function, Moment now);

        /** The thread has those of the place where the call has returned to. */
        void returned(T call, GuestThread thread, Moment now);

        /** The call has been left some other way, or will not be seen to return. */
        void abandoned(T call);
    }

    /** The time, and the instruction that is about to run. */
    record Moment(long time, long pc) {}

    /** What the stack is like again once a call has returned. */
    private record Return(int tid, long pc, long stackPointer) {
        // Written out, because a record's own are slow until the JVM has compiled them twice.
        @Override
        public boolean equals(Object other) {
            return other instanceof Return that
                    && tid == that.tid
                    && pc == that.pc
                    && stackPointer == that.stackPointer;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(pc * 31 + stackPointer);
        }
    }

    private record Entry(Symbol function, Instrumentation.Handle trap) {}

    private static final Operand ZERO = Operand.of(0);

    private final GuestSystem system;
    private final Machine machine;
    private final Linkage linkage;
    private final long addressMask;
    private final Listener<T> listener;
    private final Map<Long, Entry> entries = new HashMap<>();
    private final Map<Long, Instrumentation.Handle> returnSites = new HashMap<>();
    private final Map<Return, T> pending = new HashMap<>();
    private final Map<Return, Symbol> resolving = new HashMap<>();

    /** Not 0 while any call is pending. Other paths lead to a return site too, and need not stop otherwise. */
    private final Register waiting;

    private final Instrumentation instrumentation;
    private final Consumer<Frame.Place> leaps = this::leapt;

    /** A production runs again if its instruction has to. */
    private long lastEntered = -1;

    CallTraps(GuestSystem system, Machine machine, Register waiting, Listener<T> listener) {
        this.system = system;
        instrumentation = machine.instrumentation();
        this.machine = machine;
        this.waiting = waiting;
        this.listener = listener;
        linkage = machine.isa().debugView().linkage();
        addressMask = machine.isa().addressMask();
        if (machine.cache().observer() == null) {
            // Only a debugged machine stops at a production's trap.
            new DebugEngine(machine).commit();
        }
        instrumentation.write(waiting, 0);
    }

    /** Sets the functions. Those that an indirect one has been resolved to stay while it does. */
    void watch(List<Symbol> functions) {
        Set<String> objects = functions.stream().map(Symbol::object).collect(Collectors.toSet());
        entries.values().removeIf(entry -> {
            boolean stays = objects.contains(entry.function().object());
            if (!stays) {
                entry.trap().remove();
            }
            return !stays;
        });
        functions.forEach(this::watch);
    }

    private void watch(Symbol function) {
        long entry = linkage.commonEntry(machine.memory(), function.address());
        if (!entries.containsKey(entry)) {
            boolean loops = loopsTo(entry, function);
            LongBinaryOperator enter = (_, _) -> enter(function, loops) ? 1 : 0;
            Production production = ops -> ops.trapIf(Comparison.NE, ops.call(enter, ZERO, ZERO), ZERO);
            entries.put(entry, new Entry(function, machine.guard(Pattern.at(entry), production)));
        }
    }

    /** The integer arguments of a thread at an entry, cut to the width of a pointer. */
    long[] arguments(GuestThread thread) {
        List<Register> registers = linkage.arguments();
        long[] values = new long[registers.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = thread.cpu().get(registers.get(i)) & addressMask;
        }
        return values;
    }

    long result(GuestThread thread) {
        return thread.cpu().get(linkage.result()) & addressMask;
    }

    /** The address of the instruction before the place where a thread at an entry will return. */
    long callOf(GuestThread thread) {
        return linkage.returnAddress(thread.cpu()) - Isa.INSTRUCTION_SIZE;
    }

    /** Takes an event of one of the machine's threads. */
    void hear(Event event, GuestThread thread) {
        if (event instanceof Event.Diverted diverted && !diverted.intoHandler()) {
            unwound(thread.tid(), stackPointer(thread));
        }
    }

    /** Returns whether the run must stop, so that a production for a new return site gets into the code. */
    private boolean enter(Symbol function, boolean loops) {
        Moment now = now();
        if (now.time() == lastEntered) {
            return false;
        }
        lastEntered = now.time();
        GuestThread thread = running();
        long site = linkage.returnAddress(machine.memory(), linkage.returnAddress(thread.cpu()));
        Return key = new Return(thread.tid(), site, stackPointer(thread));
        if (function.kind() == Symbol.Kind.INDIRECT_FUNCTION) {
            resolving.put(key, function);
        } else if (!loops || !pending.containsKey(key)) {
            T call = listener.entered(thread, function, now);
            T earlier = call == null ? null : pending.put(key, call);
            if (earlier != null) {
                listener.abandoned(earlier);
            }
        }
        instrumentation.write(waiting, 1);
        if (returnSites.containsKey(site)) {
            return false;
        }
        CallFollower follower = machine.follower();
        if (follower != null) {
            follower.onLeap(leaps);
        }
        returnSites.put(site, machine.guard(Pattern.at(site), this::atReturnSite));
        return true;
    }

    private void atReturnSite(Expansion ops) {
        Label idle = ops.label();
        ops.branchIf(Comparison.EQ, waiting, ZERO, idle);
        ops.trapIf(Comparison.NE, ops.call((_, _) -> leave() ? 1 : 0, ZERO, ZERO), ZERO);
        ops.bind(idle);
    }

    /** Returns whether the run must stop, as an indirect function has been resolved. */
    private boolean leave() {
        Moment now = now();
        GuestThread thread = running();
        Return key = new Return(thread.tid(), now.pc(), stackPointer(thread));
        T call = pending.remove(key);
        if (call != null) {
            listener.returned(call, thread, now);
        }
        Symbol resolver = resolving.isEmpty() ? null : resolving.remove(key);
        if (resolver != null) {
            watch(new Symbol(resolver.name(), result(thread), 0, Symbol.Kind.FUNCTION, resolver.object()));
        }
        instrumentation.write(waiting, pending.size() + resolving.size());
        return resolver != null;
    }

    private Moment now() {
        Machine.Position position = Objects.requireNonNull(machine.position());
        return new Moment(system.time() + position.executed(), position.pc());
    }

    private GuestThread running() {
        return Objects.requireNonNull(system.thread(system.history().turn()));
    }

    private void leapt(Frame.Place landing) {
        unwound(system.history().turn(), landing.stackPointer());
    }

    /** A long jump or an exception has taken a thread out to a frame. */
    private void unwound(int tid, long stackPointer) {
        abandon(key -> key.tid() == tid && CallStack.isAtOrAbove(stackPointer, key.stackPointer()));
    }

    private void abandon(Predicate<Return> left) {
        for (Return key : pending.keySet().stream().filter(left).toList()) {
            listener.abandoned(Objects.requireNonNull(pending.remove(key)));
        }
    }

    void abandonAll() {
        abandon(_ -> true);
    }

    /** Whether a function jumps to its own entry, which is then no call. */
    private boolean loopsTo(long entry, Symbol function) {
        for (long pc = entry; pc < function.address() + function.size(); pc += Isa.INSTRUCTION_SIZE) {
            if (machine.memory().accessible(pc, Isa.INSTRUCTION_SIZE, GuestMemory.READ) == 0) {
                break;
            }
            int word = (int) Values.peek(machine.memory(), pc, Isa.INSTRUCTION_SIZE);
            Transfer transfer = Bare.decode(machine.isa(), word, pc).transfer();
            if (transfer != null && transfer.purpose() == Emitter.Purpose.JUMP && transfer.target() == entry) {
                return true;
            }
        }
        return false;
    }

    private long stackPointer(GuestThread thread) {
        return thread.cpu().get(linkage.stackPointer()) & addressMask;
    }

    @Override
    public void close() {
        entries.values().forEach(entry -> entry.trap().remove());
        returnSites.values().forEach(Instrumentation.Handle::remove);
        CallFollower follower = machine.follower();
        if (follower != null) {
            follower.onLeap(null);
        }
    }
}
