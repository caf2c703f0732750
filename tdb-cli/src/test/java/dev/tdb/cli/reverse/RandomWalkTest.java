package dev.tdb.cli.reverse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.engine.internal.monitor.Monitor;
import dev.tdb.engine.internal.monitor.MonitorException;
import dev.tdb.engine.internal.timeline.Timeline;
import dev.tdb.engine.internal.timeline.TimelineCommands;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.cpu.Mode;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.RunRequest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However a time is reached, the registers and memory there are those of the first pass. */
final class RandomWalkTest {
    private static final Guest BUSY = Guest.of("reverse/busy.c").with("-pthread", "-w");
    private static final int STACK_IN_USE = 32 << 10;

    @ParameterizedTest
    @EnumSource
    void everyTimeLooksAsItFirstDid(Abi abi) throws LaunchException, MonitorException {
        walk(abi, Long.getLong("seed", abi.ordinal()));
    }

    @Tag("conformance")
    @ParameterizedTest
    @EnumSource
    void underManySeeds(Abi abi) throws LaunchException, MonitorException {
        for (int seed = 100; seed < 120; seed++) {
            walk(abi, seed);
        }
    }

    private static void walk(Abi abi, long seed) throws LaunchException, MonitorException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        byte[] input = "the quick brown fox jumps over the lazy dog".getBytes(StandardCharsets.UTF_8);
        Journal journal = new Journal(new RealHost(Stdio.of(new ByteArrayInputStream(input), out, out)));
        Launch launch = new Launch(journal, List.of(BUSY.build(abi).toString()), List.of())
                .scheduleSeed(OptionalLong.of(seed))
                .machineOptions(MachineOptions.DEFAULTS.withCompileThreshold(300));
        try (Timeline timeline = new Timeline(Linux.start(launch), true)) {
            new Walk(timeline, seed).toTheEndAndAbout();
        }
        assertThat(out.toString(StandardCharsets.UTF_8)).matches("0 \\w+\n8 \\w+\n16 \\w+\n24 \\w+\n32 \\w+\n");
    }

    private static final class Walk {
        private final Timeline timeline;
        private final Monitor monitor;
        private final long seed;
        private final Random random;
        private final TreeMap<Long, List<Long>> firstPass = new TreeMap<>();
        private final int pid;
        private boolean ended;
        private int comparisons;

        Walk(Timeline timeline, long seed) {
            this.timeline = timeline;
            this.monitor = new Monitor(new TimelineCommands(timeline, timeline::goTo).commands());
            this.seed = seed;
            this.random = new Random(seed);
            this.pid = timeline.processes().get(0).pid();
            timeline.trace(pid, true);
        }

        void toTheEndAndAbout() throws MonitorException {
            look();
            while (!ended) {
                timeline.goTo(timeline.history().frontier());
                look();
                breakNewGround();
                wander();
            }
            for (int i = 0; i < 30; i++) {
                wander();
            }
            assertThat(comparisons).isGreaterThan(200);
        }

        /** A stride and then some single transitions, at times with one thread held or a byte of the stack edited. */
        private void breakNewGround() {
            GuestThread thread = anyThread();
            if (random.nextInt(4) == 0) {
                byte[] junk = {(byte) random.nextInt()};
                assertThat(timeline.edit(new Edit.WriteMemory(pid, stackOf(pid) - 20_000, junk)))
                        .isTrue();
                look();
            }
            int held = random.nextInt(4) == 0
                            && thread.tid() != pid
                            && timeline.thread(pid).waitingIn().isEmpty()
                    ? thread.tid()
                    : 0;
            forwards(RunRequest.FREELY.withThreads(tid -> tid != held), 1);
            forwards(RunRequest.FREELY, 1L << random.nextInt(17));
            for (int i = 0; i < 6; i++) {
                forwards(RunRequest.FREELY, 1);
            }
        }

        private void wander() throws MonitorException {
            List<Long> times = new ArrayList<>(firstPass.keySet());
            monitor.run("goto " + times.get(random.nextInt(times.size())));
            look();
            switch (random.nextInt(7)) {
                case 0 ->
                    monitor.run(
                            "record spacing " + List.of("auto", "1ms", "3000").get(random.nextInt(3)));
                case 1 ->
                    timeline.process(pid).machine().setMode(random.nextInt(4) == 0 ? Mode.NATIVE : Mode.TRANSLATED);
                case 2 -> {
                    // To the last signal, or else the start.
                    timeline.runBackwards(RunRequest.FREELY.withSignals(RunRequest.ALL));
                    look();
                }
                case 3 -> {
                    boolean atStart = timeline.time() == 0;
                    timeline.interrupt();
                    assertThat(timeline.runBackwards(RunRequest.FREELY))
                            .isInstanceOf(atStart ? Event.HistoryEnded.class : Event.Interrupted.class);
                    timeline.clearInterrupt();
                    look();
                }
                default -> stepBack(timeline.history().turn());
            }
            for (int i = 0; i < 4 && firstPass.higherKey(timeline.time()) != null; i++) {
                forwards(RunRequest.FREELY, firstPass.higherKey(timeline.time()) - timeline.time());
            }
        }

        private void stepBack(int tid) {
            for (int i = 0; i < 4 && timeline.thread(tid) != null; i++) {
                long before = timeline.time();
                Event event = timeline.runBackwards(RunRequest.FREELY.withStepping(tid));
                assertThat(timeline.time() < before).isEqualTo(event instanceof Event.Stepped);
                look();
            }
        }

        private void forwards(RunRequest request, long transitions) {
            if (!ended || timeline.time() < timeline.history().frontier()) {
                RunRequest bounded =
                        request.withUntil(timeline.time() + transitions).withOptional(Set.of(RunRequest.Report.EXIT));
                ended |= timeline.run(bounded) instanceof Event.AboutToExit;
                look();
            }
        }

        private GuestThread anyThread() {
            List<GuestThread> threads = timeline.process(pid).threads();
            return threads.get(random.nextInt(threads.size()));
        }

        private long stackOf(int tid) {
            return timeline.thread(tid).stackPointer();
        }

        private void look() {
            List<Long> state = new ArrayList<>();
            timeline.processes().forEach(process -> describe(process, state));
            List<Long> first = firstPass.putIfAbsent(timeline.time(), state);
            if (first != null) {
                assertThat(state).as("seed %d, time %d", seed, timeline.time()).isEqualTo(first);
                comparisons++;
            }
        }

        private static void describe(GuestProcess process, List<Long> state) {
            DebugView view = process.machine().isa().debugView();
            for (GuestThread thread : process.threads()) {
                state.add((long) thread.tid());
                for (int number = view.registers().size() - 1; number >= 0; number--) {
                    state.add(view.read(thread.cpu(), number));
                }
            }
            GuestMemory memory = process.machine().memory();
            for (Area area : memory.areas()) {
                state.addAll(List.of(area.start(), area.end(), (long) area.rights()));
                if ((area.rights() & GuestMemory.WRITE) != 0) {
                    byte[] bytes = new byte[area.length() > 1 << 20 ? STACK_IN_USE : (int) area.length()];
                    memory.peek(area.end() - bytes.length, bytes, 0, bytes.length);
                    CRC32 sum = new CRC32();
                    sum.update(bytes);
                    state.add(sum.getValue());
                }
            }
        }
    }
}
