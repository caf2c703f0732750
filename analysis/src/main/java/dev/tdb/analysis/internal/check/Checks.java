package dev.tdb.analysis.internal.check;

import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.SystemObserver;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Checks every program of one system. */
public final class Checks implements SystemObserver {
    /**
     * What the run allows.
     *
     * @param ownsHeap whether the allocation functions are replaced. A recording allows only what it was made with
     * @param mayStop whether a debugger may come, which is then stopped at each error
     * @param mayChangeExits whether a child's errors may change its exit code, which no replay would do again
     */
    public record Setting(boolean ownsHeap, boolean mayStop, boolean mayChangeExits) {}

    /** For a program whose heap must be served as in a checked run, and no more. */
    private static final Tool NO_TOOL = new Tool() {
        @Override
        public String title() {
            return "";
        }

        @Override
        public String suppressionName() {
            return "";
        }

        @Override
        public Checker open(Subject subject) {
            return new Checker() {};
        }
    };

    private final Tool tool;
    private final CheckOptions options;
    private final Setting setting;
    private final Symbols symbols = new Symbols();
    private final Stacks stacks;
    private final Contexts contexts;

    /** A subject lasts as long as its machine's productions, which checkpoints may keep. */
    private final Map<Machine, WeakReference<Subject>> subjects = new WeakHashMap<>();

    private @Nullable Services services;
    private int firstPid;

    /** With no tool, it only serves the heap. */
    public Checks(@Nullable Tool tool, CheckOptions options, Setting setting, Log log) {
        this.tool = tool == null ? NO_TOOL : tool;
        this.options = options;
        this.setting = setting;
        stacks = new Stacks(symbols, options.callers());
        contexts = new Contexts(options, stacks, log, this.tool.suppressionName());
    }

    /** Whether any error has been reported, in any process and at any time. */
    public boolean hasErrors() {
        return contexts.hasErrors();
    }

    /** What {@code tdb leaks} shows, unless nothing looks for leaks in the process. */
    public Optional<List<String>> leaks(GuestProcess process) {
        Subject subject = subjectOf(process);
        return subject == null ? Optional.empty() : subject.checker().leaks(process);
    }

    @Override
    public void attach(Services value) {
        services = value;
    }

    @Override
    public void began(GuestThread thread) {
        GuestProcess process = thread.process();
        boolean first = firstPid == 0;
        firstPid = first ? process.pid() : firstPid;
        boolean named = !process.loader().isEmpty()
                || !symbols.lookupInProgram(process, "malloc").isEmpty()
                || !symbols.lookupInProgram(process, "_start").isEmpty();
        boolean wanted = !tool.equals(NO_TOOL) && (first || options.followsExec());
        if (wanted) {
            contexts.once(process, "began", log -> greet(log, process, named, first));
        }
        if (named) {
            Subject subject = open(process, wanted ? tool : NO_TOOL);
            subject.heap().began(thread);
            subject.checker().began(thread);
        }
    }

    private void greet(Log log, GuestProcess process, boolean named, boolean first) {
        if (!options.quiet()) {
            log.note(
                    process.pid(),
                    List.of("tdb's " + tool.title(), "Program: " + Names.printable(process.executable())));
        }
        if (!named) {
            log.note(
                    process.pid(),
                    List.of(
                            "This program is static and stripped, so it cannot be checked:",
                            "nothing tells which of its functions are the C library's."));
        } else if (first && !setting.ownsHeap() && tool.needsOwnHeap()) {
            log.note(
                    process.pid(),
                    List.of(
                            "This recording was made without --check, so its blocks cannot be moved apart.",
                            "tdb cannot see an overrun that reaches the next block,",
                            "or a use after free once the memory is given out again."));
        }
    }

    @Override
    public void spawned(GuestThread parent, GuestThread child) {
        Subject inherited = subjectOf(parent.process());
        if (inherited == null) {
            return;
        }
        Subject known = subjectOf(child.process());
        Subject subject = known != null ? known : open(child.process(), inherited.tool());
        if (!subject.equals(inherited)) {
            subject.reports().forget();
        } else if (child.process().pid() == parent.process().pid()) {
            subject.returns().forget(child.cpu());
        }
        subject.checker().spawned(parent, child);
    }

    @Override
    public void running(GuestThread thread) {
        Subject subject = subjectOf(thread.process());
        if (subject != null) {
            subject.checker().running(thread);
        }
    }

    @Override
    public void faulted(GuestThread thread, GuestFault fault) {
        Subject subject = subjectOf(thread.process());
        if (subject != null) {
            subject.checker().faulted(thread, fault);
        }
    }

    @Override
    public void interrupted(GuestThread thread) {
        Subject subject = subjectOf(thread.process());
        if (subject != null) {
            subject.returns().interrupted(thread.cpu());
        }
    }

    @Override
    public void diverted(GuestThread thread) {
        Subject subject = subjectOf(thread.process());
        if (subject != null) {
            subject.returns().diverted(thread.cpu());
        }
    }

    @Override
    public void threadEnding(GuestThread thread) {
        Subject subject = subjectOf(thread.process());
        if (subject != null) {
            subject.checker().threadEnding(thread);
        }
    }

    @Override
    public int ending(GuestProcess process, ExitStatus status, boolean last) {
        Subject subject = subjectOf(process);
        if (subject == null || !last || subject.tool().equals(NO_TOOL)) {
            return status.code();
        }
        contexts.once(process, "ending", _ -> {
            subject.checker().ending(process);
            subject.reports().summarise(process);
        });
        boolean fails = setting.mayChangeExits()
                && options.errorCode() != 0
                && subject.reports().errors() > 0;
        return fails ? options.errorCode() : status.code();
    }

    @Override
    public boolean left(Machine machine) {
        Subject subject = subjectOn(machine);
        if (subject != null) {
            subject.clearShadows();
        }
        return subject != null && subject.tool().isReusable() && !setting.mayStop();
    }

    private Subject open(GuestProcess process, Tool chosen) {
        Subject subject = new Subject(this, process, chosen);
        subjects.put(process.machine(), new WeakReference<>(subject));
        return subject;
    }

    private @Nullable Subject subjectOf(GuestProcess process) {
        return subjectOn(process.machine());
    }

    private @Nullable Subject subjectOn(Machine machine) {
        WeakReference<Subject> subject = subjects.get(machine);
        return subject == null ? null : subject.get();
    }

    CheckOptions options() {
        return options;
    }

    Services services() {
        return Objects.requireNonNull(services);
    }

    Symbols symbols() {
        return symbols;
    }

    Stacks stacks() {
        return stacks;
    }

    Contexts contexts() {
        return contexts;
    }

    boolean ownsHeap() {
        return setting.ownsHeap();
    }

    /** A replay must find the same addresses, whichever tool it has. */
    boolean reusesSoon() {
        return !tool.needsOwnHeap() && setting.mayChangeExits();
    }

    boolean mayStop() {
        return setting.mayStop();
    }
}
