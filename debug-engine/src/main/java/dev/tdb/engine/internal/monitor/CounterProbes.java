package dev.tdb.engine.internal.monitor;

import dev.tdb.sdt.api.CounterProbe;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Probe;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The counters that {@code monitor probe} has put into one address space. */
public final class CounterProbes {
    private static final int LIMIT = 10_000;
    private static final String USAGE = "[ADDR [THRESHOLD] [inline] | remove N]";

    private record Counter(long address, CounterProbe probe, Instrumentation.Handle handle) {}

    private final Map<Long, Counter> counters = new TreeMap<>();
    private long lastNumber;

    MonitorCommand command(GuestThread thread) {
        return new MonitorCommand("probe", USAGE, "List, add or remove counter probes", arguments -> {
            List<String> words = new ArrayList<>(List.of(arguments.split("\\s+", -1)));
            if (arguments.isEmpty()) {
                return list(new Addresses(thread));
            }
            return words.get(0).equals("remove") && words.size() == 2 ? remove(words.get(1)) : add(words, thread);
        });
    }

    public void clear() {
        counters.values().forEach(counter -> counter.handle().remove());
        counters.clear();
    }

    private String add(List<String> words, GuestThread thread) throws MonitorException {
        Addresses addresses = new Addresses(thread);
        long address = addresses.parse(words.remove(0));
        Probe.Style style = words.remove("inline") ? Probe.Style.INLINE : Probe.Style.FAST_BREAKPOINT;
        long threshold = words.isEmpty()
                ? Long.MAX_VALUE
                : Addresses.number(words.get(0)).orElse(0);
        if (words.size() > 1 || threshold < 1) {
            throw new MonitorException("usage: monitor probe " + USAGE + ", with a threshold of 1 or more");
        }
        if (address % Isa.INSTRUCTION_SIZE != 0
                || thread.process().machine().memory().areaAt(address) == null) {
            throw new MonitorException("there is no instruction at " + addresses.show(address));
        }
        if (counters.size() >= LIMIT) {
            throw new MonitorException("there are " + LIMIT + " probes already");
        }
        CounterProbe probe = new CounterProbe(threshold);
        Instrumentation instrumentation = thread.process().machine().instrumentation();
        counters.put(
                ++lastNumber, new Counter(address, probe, instrumentation.insert(Pattern.at(address), style, probe)));
        return "Probe " + lastNumber + " at " + addresses.show(address) + "\n";
    }

    private String remove(String number) throws MonitorException {
        Counter counter = counters.remove(Addresses.number(number).orElse(0));
        if (counter == null) {
            throw new MonitorException("there is no probe " + number);
        }
        counter.handle().remove();
        return "Probe " + number + " removed, with a count of "
                + counter.probe().count() + "\n";
    }

    private String list(Addresses addresses) {
        StringBuilder text = new StringBuilder();
        counters.forEach((number, counter) -> text.append("Probe " + number + " at " + addresses.show(counter.address())
                + ": count " + counter.probe().count()
                + (counter.probe().isDone() ? ", removed at its threshold\n" : "\n")));
        return counters.isEmpty() ? "No probes\n" : text.toString();
    }
}
