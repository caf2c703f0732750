package dev.tdb.sdt.internal.cpu;

import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.internal.cache.CacheAccess;
import dev.tdb.sdt.internal.cache.CacheObserver;
import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.Statistics;
import dev.tdb.sdt.internal.compiler.Regions;
import dev.tdb.sdt.internal.cpu.NativeStepper.Prelude;
import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.decode.Decoder;
import dev.tdb.sdt.internal.decode.Following;
import dev.tdb.sdt.internal.decode.Instruments;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.decode.PreludeBuilder;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.MemoryListener;
import dev.tdb.sdt.internal.memory.PagedMemory;
import dev.tdb.sdt.internal.op.Hardware;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The emulated CPU of one address space. */
public final class Cpu implements Machine {
    private record Change(Pattern pattern, boolean fastBreakpoint) {}

    private final MachineOptions options;
    private final Hardware hardware;
    private final Instruments instruments;
    private final Decoder decoder;
    private final Regions regions;
    private final FragmentCache cache;
    private final Progress progress;
    private final Dispatcher dispatcher;
    private final NativeStepper stepper;
    private final AtomicBoolean interrupted = new AtomicBoolean();
    /** Changes made by probes, which wait until no fragment is running. */
    private final Queue<Change> changes = new ArrayDeque<>();

    private Mode mode;
    private boolean running;

    public Cpu(Isa isa, MachineOptions options) {
        this.options = options;
        mode = options.mode();
        Changes listener = new Changes();
        hardware = Hardware.of(isa, new PagedMemory(isa.byteOrder(), listener));
        instruments = new Instruments(hardware, listener);
        decoder = new Decoder(hardware, instruments);
        regions = new Regions(hardware, decoder, options.compileThreshold(), options.cacheBytes());
        cache = new FragmentCache(decoder, options.cacheBytes(), options.optimizations(), regions);
        progress = new Progress(hardware, cache);
        dispatcher = new Dispatcher(hardware, decoder, cache, regions, progress, options);
        stepper = new NativeStepper(hardware, decoder);
    }

    @Override
    public Isa isa() {
        return hardware.isa();
    }

    @Override
    public GuestMemory memory() {
        return hardware.memory();
    }

    @Override
    public Stop run(CpuState thread, long instructions) {
        begin(thread, instructions);
        try {
            while (true) {
                dispatcher.arm();
                applyChanges();
                if (hardware.memory().tidy()) {
                    regions.cleared();
                }
                if (progress.count >= progress.limit) {
                    return Stop.LIMIT;
                }
                if (interrupted.get() && interrupted.getAndSet(false)) {
                    return Stop.INTERRUPT;
                }
                boolean stepwise = mode == Mode.NATIVE || decoder.following() == Following.STEPWISE;
                Stop stop = stepwise ? runNative(thread) : runTranslated(thread);
                if (stop != null) {
                    return stop;
                }
            }
        } finally {
            end();
        }
    }

    @Override
    public Stop step(CpuState thread) {
        begin(thread, 1);
        try {
            Stop stop = stepAlone(thread, Prelude.WITHOUT_TRAPS);
            return stop == null ? Stop.LIMIT : stop;
        } finally {
            end();
        }
    }

    private void begin(CpuState thread, long instructions) {
        hardware.seat().take(thread);
        if (decoder.following() == Following.NOWHERE) {
            thread.calls().forget();
        }
        progress.count = 0;
        progress.limit = instructions;
        running = true;
    }

    private void end() {
        running = false;
        applyChanges();
        cache.statistics().add(Statistics.Counter.INSTRUCTIONS, progress.count);
    }

    private @Nullable Stop runNative(CpuState thread) {
        CacheObserver observer = cache.observer();
        Prelude prelude = observer == null ? Prelude.WITHOUT_TRAPS : Prelude.WHOLE;
        Stop stop = null;
        while (stop == null && progress.count < progress.limit && !interrupted.get() && changes.isEmpty()) {
            stop = observer != null && observer.isBreakpoint(thread.pc())
                    ? Stop.BREAKPOINT
                    : stepAlone(thread, prelude);
        }
        return stop;
    }

    private @Nullable Stop runTranslated(CpuState thread) {
        if (thread.pc() == Location.COMPUTED || thread.npc() == Location.COMPUTED) {
            // No fragment can begin at this address, which is about to fault.
            return stepAlone(thread, Prelude.WITHOUT_TRAPS);
        }
        dispatcher.run(new Location(thread.pc(), thread.npc()));
        return switch (progress.halt) {
            case LIMIT, ATTENTION -> null;
            case FAULT -> Stop.FAULT;
            case BREAKPOINT -> Stop.BREAKPOINT;
            case ALONE -> stepAlone(thread, Prelude.NONE);
        };
    }

    private @Nullable Stop stepAlone(CpuState thread, Prelude prelude) {
        int hits = hardware.memory().hitCount();
        try {
            if (!stepper.step(thread, prelude)) {
                return Stop.BREAKPOINT;
            }
        } catch (GuestFault fault) {
            progress.fault = fault;
            return Stop.FAULT;
        }
        progress.count++;
        return hardware.memory().hitCount() > hits ? Stop.WATCHPOINT : null;
    }

    private void applyChanges() {
        for (Change change = changes.poll(); change != null; change = changes.poll()) {
            stepper.forget();
            cache.reinstrument(change.pattern, change.fastBreakpoint);
        }
    }

    @Override
    public long executed() {
        return progress.count;
    }

    @Override
    public GuestFault fault() {
        return progress.fault;
    }

    @Override
    public void interrupt() {
        interrupted.set(true);
        dispatcher.callForAttention();
    }

    @Override
    public Machine fork() {
        Cpu child = new Cpu(isa(), options.withMode(mode));
        child.hardware.memory().copyFrom(hardware.memory());
        return child;
    }

    @Override
    public Mode mode() {
        return mode;
    }

    @Override
    public void setMode(Mode value) {
        if (value == Mode.NATIVE) {
            cache.flush();
        }
        mode = value;
    }

    @Override
    public void setStrictAlignment(boolean strict) {
        if (decoder.setStrictAlignment(strict)) {
            stepper.forget();
            cache.flush();
        }
    }

    @Override
    public void setFollowing(Following following) {
        if (decoder.setFollowing(following)) {
            stepper.forget();
            cache.flush();
        }
    }

    @Override
    public @Nullable CallFollower follower() {
        return decoder.follower();
    }

    @Override
    public Instrumentation instrumentation() {
        return instruments;
    }

    @Override
    public Instrumentation.Handle guard(long address, Production production) {
        return instruments.guard(address, production);
    }

    @Override
    public BooleanSupplier compile(Production production) {
        return regions.compileAlone(PreludeBuilder.alone(production, isa().addressBits()));
    }

    @Override
    public CacheAccess cache() {
        return cache;
    }

    /** Keeps translated code true to the memory and the instruments. */
    private final class Changes implements MemoryListener, Instruments.Listener {
        @Override
        public void codeChanged(long start, long end) {
            cache.invalidate(start, end);
        }

        @Override
        public void wantsTidying() {
            dispatcher.callForAttention();
        }

        @Override
        public void changed(Pattern pattern, boolean fastBreakpoint) {
            changes.add(new Change(pattern, fastBreakpoint));
            if (running) {
                dispatcher.callForAttention();
            } else {
                applyChanges();
            }
        }
    }
}
