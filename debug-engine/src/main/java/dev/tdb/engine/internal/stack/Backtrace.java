package dev.tdb.engine.internal.stack;

import dev.tdb.engine.internal.monitor.Addresses;
import dev.tdb.engine.internal.monitor.MonitorCommand;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.sdt.internal.isa.CallStack;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The command {@code monitor backtrace}. */
public final class Backtrace {
    private static final String USAGE = "[COUNT]";

    private final GuestSystem system;
    private final int tid;
    private final Consumer<Predicate<CallStack>> recall;

    /** {@code recall} learns more of the thread's stack, until that is enough or no more can be learnt. */
    public Backtrace(GuestSystem system, int tid, Consumer<Predicate<CallStack>> recall) {
        this.system = system;
        this.tid = tid;
        this.recall = recall;
    }

    public MonitorCommand command() {
        return new MonitorCommand("backtrace", USAGE, "Show the calls that led the thread here", this::show);
    }

    private String show(String arguments) throws MonitorException {
        if (!arguments.matches("([1-9]\\d{0,8})?")) {
            throw new MonitorException("usage: monitor backtrace " + USAGE + ", with a count of 1 or more");
        }
        int count = arguments.isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(arguments);
        Predicate<CallStack> enough = calls -> calls.depth() >= count - 1;
        if (!enough.test(thread().cpu().calls())) {
            recall.accept(enough);
        }
        return list(thread(), count);
    }

    private static String list(GuestThread thread, int count) {
        Callers callers = new Callers(thread);
        Addresses addresses = new Addresses(thread);
        Map<Long, String> names = new HashMap<>();
        StringBuilder text =
                new StringBuilder("#0  " + addresses.show(thread.cpu().pc()) + "\n");
        Frame frame = callers.innermost();
        for (int level = 1; frame != null && level < count; level++) {
            Frame.Place place = callers.placeOf(frame);
            String name = names.computeIfAbsent(place.pc(), addresses::show);
            text.append(String.format("#%-2s %s%s", level, name, remark(frame))).append('\n');
            frame = frame.older() != null ? frame.older() : callers.beyond(place);
        }
        if (frame != null) {
            text.append("(more frames follow)\n");
        } else if (!thread.cpu().calls().isWhole()) {
            text.append("(older frames are unknown)\n");
        }
        return text.toString();
    }

    private static String remark(Frame frame) {
        return switch (frame.kind()) {
            case CALL -> "";
            case HANDLER -> ", the way back from a signal handler";
            case SIGNAL -> ", interrupted by a signal";
            case DEBUGGER -> ", where the debugger called a function";
        };
    }

    /** A replay replaces the thread's object. */
    private GuestThread thread() {
        return Objects.requireNonNull(system.thread(tid));
    }
}
