package dev.tdb.analysis.internal.race;

import dev.tdb.analysis.internal.check.Block;
import dev.tdb.analysis.internal.check.Call;
import dev.tdb.analysis.internal.check.Checker;
import dev.tdb.analysis.internal.check.Interceptor;
import dev.tdb.analysis.internal.check.Stacks;
import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.lanes.Listing;
import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.MemoryObserver;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import org.jspecify.annotations.Nullable;

/** The race detector in one address space. It holds the parts together, and hears of all that no production sees. */
final class RaceChecker implements Checker, MemoryObserver {
    final Subject subject;
    final Threads threads;
    final Sites sites;
    final Cells cells;
    final SyncObjects objects;
    final AtomicCells atomicCells;
    final Findings findings;
    final Layers layers;
    final Listing listing;
    final Atomics atomics;
    final Accesses accesses;
    final Locks locks;
    final Waits waits;
    private final SyncCalls calls;

    RaceChecker(Subject subject, Sources sources) {
        this.subject = subject;
        threads = new Threads(subject, this::publish);
        sites = new Sites(subject, threads);
        cells = new Cells(subject, sites);
        objects = new SyncObjects(threads, cells);
        atomicCells = new AtomicCells(subject, threads, sites, cells, objects);
        listing = subject.code().listing();
        findings = new Findings(subject, threads, sites, listing);
        layers = new Layers(subject);
        atomics = new Atomics(subject, listing, sources);
        accesses = new Accesses(this);
        locks = new Locks(this);
        waits = new Waits(this);
        calls = new SyncCalls(this);
        subject.instrumentation().observe(Pattern.any(), sites);
        subject.instrumentation().observe(Pattern.any(), new Recording(this));
        subject.memory().setObserver(this);
    }

    static RaceChecker of(Subject subject) {
        return (RaceChecker) subject.checker();
    }

    @Override
    public @Nullable Interceptor interceptorOf(String function) {
        Interceptor sync = calls.named(function);
        return sync != null ? sync : BufferCalls.named(this, function);
    }

    @Override
    public void began(GuestThread thread) {
        threads.switchTo(threads.add(thread, Stacks.NONE));
    }

    /** A child of {@code vfork} is its parent going on. One of {@code fork} can race with nothing past. */
    @Override
    public void spawned(GuestThread parent, GuestThread child) {
        if (!child.process().machine().equals(parent.process().machine())) {
            forgetAccesses();
            if (threads.ledger().isActive) {
                threads.activate();
            }
        } else if (child.process().pid() == parent.process().pid()) {
            Strand maker = threads.of(parent);
            Strand strand =
                    threads.add(child, subject.stack(parent, parent.cpu().pc()));
            strand.clock = threads.release();
            if (maker.childHandleAt != 0) {
                threads.ledger().handles.put(subject.peekWord(maker.childHandleAt), strand.number);
                maker.childHandleAt = 0;
            }
            clearStack(child);
            threads.activate();
        }
    }

    @Override
    public void running(GuestThread thread) {
        Strand strand = threads.of(thread);
        if (strand.number != threads.ledger().running) {
            publish();
            threads.switchTo(strand);
            atomicCells.nextTurn();
            cells.nextTurn();
        }
        if (threads.isLate()) {
            forgetAccesses();
        }
    }

    @Override
    public void threadEnding(GuestThread thread) {
        locks.abandon(thread);
        Strand strand = threads.of(thread);
        strand.lastRan = threads.now();
        strand.hasEnded = true;
    }

    /** Threads that are cut off in their work are not to blame for their locks, and nor is one that is killed. */
    @Override
    public void ending(GuestProcess process) {
        subject.kernel()
                .caller()
                .filter(thread -> thread.process().pid() == process.pid()
                        && thread.systemCall().startsWith("exit"))
                .ifPresent(locks::abandon);
    }

    @Override
    public void allocated(Block block, boolean zeroed) {
        replaced(block.address(), block.size());
    }

    @Override
    public void written(long address, long length) {}

    @Override
    public void replaced(long start, long length) {
        if (threads.ledger().isActive || !threads.ledger().objects.isEmpty()) {
            cells.clear(start, length);
        }
    }

    @Override
    public void remapped(long from, long length, long to) {
        replaced(from, length);
        replaced(to, length);
    }

    int siteAt(long pc, boolean writes, int size) {
        if (sites.isFull()) {
            forgetAccesses();
        }
        return sites.at(pc, writes, size);
    }

    /** Only the first call from a site is unwound. */
    @Override
    public int stackOf(Subject in, Call call) {
        int before = threads.ledger().sites;
        int site = siteAt(call.pc(), false, 0);
        return threads.ledger().sites == before ? sites.sureStack(site) : sites.firstStack(site);
    }

    /** The only thread that no call has made is the first. */
    Strand strandOf(long handle) {
        return threads.numbered(threads.ledger().handles.getOrDefault(handle, 1));
    }

    void cancel(long handle) {
        Strand strand = strandOf(handle);
        strand.isCancelled |= !strand.hasEnded;
    }

    void passLoader() {
        threads.acquire(threads.ledger().loader);
        threads.ledger().loader = threads.release();
    }

    /** The stack and the thread-local variables above it may have been another thread's. */
    private void clearStack(GuestThread thread) {
        long pointer = thread.stackPointer();
        Area area = subject.memory().areaAt(pointer);
        Symbol array = subject.symbols().holding(thread.process(), pointer).orElse(null);
        Area below = area == null ? null : subject.memory().areaAt(area.start() - 1);
        boolean guarded = below != null && below.rights() == 0;
        Block block = guarded || array != null ? null : subject.heap().around(pointer);
        if (array != null) {
            replaced(array.address(), array.size());
        } else if (block != null) {
            replaced(block.address(), block.size());
        } else if (area != null) {
            replaced(area.start(), area.length());
        }
    }

    private void forgetAccesses() {
        publish();
        objects.clearAround();
        sites.forget();
        threads.restart();
        atomicCells.nextTurn();
    }

    private void publish() {
        atomicCells.publish();
    }
}
