package dev.tdb.sdt.internal.cpu;

import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.internal.cache.CacheAccess;
import dev.tdb.sdt.internal.cache.Statistics;
import dev.tdb.sdt.internal.compiled.CodeGenerator;
import dev.tdb.sdt.internal.compiled.Piece;
import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.decode.Following;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.MemoryListener;
import dev.tdb.sdt.internal.memory.PagedMemory;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The emulated CPU of one address space. */
public final class Cpu implements Machine {
    private final Isa isa;
    private final PagedMemory memory;
    private final AtomicBoolean interrupted = new AtomicBoolean();
    private final Tenancy tenancy;
    private boolean strictAlignment;
    private Following following = Following.NOWHERE;

    public Cpu(Isa isa, MachineOptions options, CodeGenerator generator) {
        this.isa = isa;
        memory = new PagedMemory(isa.byteOrder(), new Changes());
        tenancy = new Tenancy(memory, new Core(isa, memory, options, generator));
    }

    private Cpu(Cpu parent) {
        isa = parent.isa;
        memory = new PagedMemory(isa.byteOrder(), new Changes());
        tenancy = parent.tenancy.fork(memory);
    }

    @Override
    public Isa isa() {
        return isa;
    }

    @Override
    public GuestMemory memory() {
        return memory;
    }

    @Override
    public Stop run(CpuState thread, long instructions) {
        Core taken = takeCore();
        try {
            return taken.run(thread, instructions, interrupted);
        } finally {
            tenancy.ran();
        }
    }

    @Override
    public Stop step(CpuState thread) {
        return takeCore().step(thread);
    }

    @Override
    public long executed() {
        return tenancy.core().executed();
    }

    @Override
    public @Nullable Position position() {
        return tenancy.core().position();
    }

    @Override
    public void countTrap() {
        tenancy.core().cache().statistics().add(Statistics.Counter.INSTRUCTIONS, 1);
    }

    @Override
    public GuestFault fault() {
        return tenancy.core().fault();
    }

    @Override
    public void interrupt() {
        interrupted.set(true);
        tenancy.core().callForAttention();
    }

    @Override
    public Machine fork() {
        Cpu child = new Cpu(this);
        child.memory.copyFrom(memory);
        return child;
    }

    @Override
    public boolean becomeForkOf(Machine parent) {
        if (memory.hasHadSnapshot()) {
            return false;
        }
        memory.copyFrom(((Cpu) parent).memory);
        return true;
    }

    @Override
    public Mode mode() {
        return tenancy.core().mode();
    }

    @Override
    public void setMode(Mode mode) {
        if (tenancy.isExposed() || mode != mode()) {
            tenancy.expose().setMode(mode);
        }
    }

    @Override
    public void setStrictAlignment(boolean strict) {
        if (strict != strictAlignment) {
            strictAlignment = strict;
            tenancy.expose().setStrictAlignment(strict);
        }
    }

    @Override
    public void setFollowing(Following value) {
        if (value != following) {
            following = value;
            tenancy.expose().setFollowing(value);
        }
    }

    @Override
    public @Nullable CallFollower follower() {
        return tenancy.core().follower();
    }

    @Override
    public Instrumentation instrumentation() {
        keepApart();
        return tenancy.expose().instrumentation();
    }

    @Override
    public Instrumentation.Handle guard(Pattern pattern, Production production) {
        return tenancy.expose().guard(pattern, production);
    }

    @Override
    public BooleanSupplier compile(Production production) {
        return tenancy.expose().compile(production);
    }

    @Override
    public CacheAccess cache() {
        return tenancy.expose().cache();
    }

    @Override
    public List<List<Piece>> hostCode(long pc, LongPredicate wanted) {
        return tenancy.core().hostCode(pc, wanted);
    }

    @Override
    public void keepApart() {
        tenancy.keepApart();
    }

    private Core takeCore() {
        return tenancy.take(!strictAlignment && following == Following.NOWHERE);
    }

    /** Keeps translated code true to the memory. */
    private final class Changes implements MemoryListener {
        @Override
        public void codeChanged(long start, long end) {
            tenancy.core().cache().invalidate(start, end);
        }

        @Override
        public void wantsTidying() {
            tenancy.core().callForAttention();
        }
    }
}
