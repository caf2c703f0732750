package dev.tdb.engine.internal;

import dev.tdb.engine.internal.breakpoint.BreakpointManager;
import dev.tdb.engine.internal.breakpoint.BreakpointRepository;
import dev.tdb.engine.internal.breakpoint.BreakpointType;
import dev.tdb.engine.internal.mapping.Mapper;
import dev.tdb.engine.internal.mapping.MappingGenerator;
import dev.tdb.engine.internal.mapping.MappingRepository;
import dev.tdb.sdt.internal.cache.CacheObserver;
import dev.tdb.sdt.internal.cache.Trans;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.List;

/**
 * The Tdb paper's debug engine for one machine. The translator calls the API of its Table 1, and the debugger that of
 * its Table 2.
 */
public final class DebugEngine implements CacheObserver, AutoCloseable {
    private final Machine machine;
    private final MappingRepository mappings = new MappingRepository();
    private final MappingGenerator generator = new MappingGenerator(mappings);
    private final Mapper mapper = new Mapper(mappings);
    private final BreakpointManager breakpoints;

    /** Attaches to a machine, whose cache starts afresh so that every op has its mapping. */
    public DebugEngine(Machine machine) {
        this.machine = machine;
        breakpoints = new BreakpointManager(new BreakpointRepository(), mapper, machine.cache());
        machine.cache().attach(this);
    }

    public Mapper mapper() {
        return mapper;
    }

    public MappingRepository mappings() {
        return mappings;
    }

    /** Writes guest memory, flushing what was translated from it. Returns how many bytes were mapped. */
    public int write(long u, byte[] value, int size) {
        return machine.memory().poke(u, value, 0, size);
    }

    public List<Integer> mapAddress(long u) {
        return mapper.mapAddress(u);
    }

    public void insertBreakpoint(long u, BreakpointType type) {
        breakpoints.insertBreakpoint(u, type);
    }

    public void removeBreakpoint(long u, BreakpointType type) {
        breakpoints.removeBreakpoint(u, type);
    }

    /** Applies the net change to the breakpoints. Call it before each resume. */
    public void commit() {
        breakpoints.commit();
    }

    @Override
    public void close() {
        machine.cache().detach();
    }

    @Override
    public void regular(long u, int t, Trans code) {
        generator.regular(u, t);
    }

    @Override
    public void delete(long u, int t, Trans code) {
        generator.delete(u, t);
    }

    @Override
    public void many(long u, int t, Trans code) {
        generator.many(t, code);
    }

    @Override
    public void flush(int t, Trans code) {
        breakpoints.flushing(t);
        generator.flush(t);
    }

    @Override
    public void trampoline(long u, int t1, int t2, Trans code) {
        generator.trampoline(t1, t2, code);
    }

    @Override
    public void flushAll() {
        breakpoints.flushedAll();
        generator.flushAll();
    }

    @Override
    public void translated(int start, int end) {
        breakpoints.translated(start, end);
    }

    @Override
    public long[] untranslated(int t) {
        return mapper.untranslated(t);
    }

    @Override
    public boolean isBreakpoint(long u) {
        return breakpoints.isBreakpoint(u);
    }
}
