package dev.tdb.engine.internal.inspect;

import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ObjLongConsumer;

/**
 * Runs a system and now and then looks where its first process is. It goes by instructions, so the same run gives the
 * same samples. The gaps grow with the run, so that any length takes some tens of thousands of them.
 */
public final class Sampler {
    private static final int LEAST_GAP = 8;
    private static final int SAMPLES_PER_E_FOLD = 2048;

    private final GuestSystem system;
    private final int pid;
    private final ObjLongConsumer<GuestThread> listener;
    private final SplittableRandom random = new SplittableRandom(0);
    private Map<Integer, Long> lastPcs = Map.of();

    /** The listener gets a thread, and how many instructions the sample stands for. */
    public Sampler(GuestSystem system, ObjLongConsumer<GuestThread> listener) {
        this.system = system;
        this.pid = system.processes().get(0).pid();
        this.listener = listener;
    }

    /** As {@link GuestSystem#run}, for a request with no time limit that does not step. */
    public Event run(RunRequest request) {
        for (RunRequest rest = request; ; rest = rest.withPassing(0)) {
            // A gap that varies cannot fall into step with a loop.
            long gap = 1 + random.nextLong(2 * Math.max(LEAST_GAP, system.time() / SAMPLES_PER_E_FOLD));
            Event event = system.run(rest.withUntil(system.time() + gap));
            if (!(event instanceof Event.TimeReached)) {
                return event;
            }
            sample(gap);
        }
    }

    /** Of several threads, those that have moved are the ones that have run. */
    private void sample(long weight) {
        GuestProcess process = system.process(pid);
        List<GuestThread> threads = process == null ? List.of() : process.threads();
        boolean alone = threads.size() == 1 && system.processes().size() == 1;
        Map<Integer, Long> pcs = new HashMap<>();
        for (GuestThread thread : threads) {
            Long pc = thread.cpu().pc();
            pcs.put(thread.tid(), pc);
            if (alone || !pc.equals(lastPcs.get(thread.tid()))) {
                listener.accept(thread, weight);
            }
        }
        lastPcs = pcs;
    }
}
