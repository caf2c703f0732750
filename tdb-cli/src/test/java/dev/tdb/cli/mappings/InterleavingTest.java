package dev.tdb.cli.mappings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.engine.internal.breakpoint.BreakpointType;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Probe;
import dev.tdb.sdt.internal.cache.Optimization;
import dev.tdb.sdt.internal.cache.Statistics.Counter;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.cpu.Mode;
import dev.tdb.sdt.internal.cpu.Stop;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * However translation, traces, probes, flushes, mode switches and breakpoints interleave, the stops are native mode's.
 */
class InterleavingTest {
    private static final Guest ENDLESS = Guest.of("mappings/endless.c").with("-O2", "-e", "start");

    @ParameterizedTest
    @EnumSource
    void stopsAreThoseOfNativeMode(Abi abi) throws Exception {
        check(abi, 0, 4);
    }

    @Tag("conformance")
    @ParameterizedTest
    @EnumSource
    void stopsAreThoseOfNativeModeForManySeeds(Abi abi) throws Exception {
        check(abi, 4, 40);
    }

    private static void check(Abi abi, int firstSeed, int endSeed) throws Exception {
        Map<Counter, Long> totals = new EnumMap<>(Counter.class);
        FutureTask<Void> task = new FutureTask<>(() -> {
            for (int seed = firstSeed; seed < endSeed; seed++) {
                walk(abi, seed, totals);
            }
            return null;
        });
        new Thread(null, task, "guest", Machine.STACK_BYTES).start();
        task.get();
        assertThat(List.of(
                        Counter.LINKS,
                        Counter.TRACES,
                        Counter.IBTC_HITS,
                        Counter.FAST_RETURNS,
                        Counter.INLINED_TRANSFERS,
                        Counter.CACHE_FLUSHES,
                        Counter.TRAPS_PATCHED,
                        Counter.REGIONS))
                .allSatisfy(counter ->
                        assertThat(totals.get(counter)).as("%s", counter).isPositive());
    }

    private static void walk(Abi abi, int seed, Map<Counter, Long> totals) throws LaunchException {
        Random random = new Random(seed * 104_729L);
        Set<Optimization> optimizations = EnumSet.allOf(Optimization.class);
        optimizations.removeIf(any -> random.nextInt(8) == 0);
        MachineOptions options = MachineOptions.DEFAULTS
                .withOptimizations(optimizations)
                .withCacheBytes(seed % 3 == 2 ? 8 << 10 : 1 << 20)
                .withCompileThreshold(seed % 3 == 1 ? MachineOptions.NEVER : 70);
        try (GuestSystem reference = start(abi, options.withMode(Mode.NATIVE));
                GuestSystem subject = start(abi, options)) {
            Walk walk = new Walk(random, reference, subject);
            for (int round = 0; round < 300; round++) {
                walk.change();
                walk.runAndCompare("seed " + seed + ", round " + round);
            }
            for (Counter counter : Counter.values()) {
                totals.merge(counter, walk.machine.cache().statistics().get(counter), Long::sum);
            }
        }
    }

    private static GuestSystem start(Abi abi, MachineOptions options) throws LaunchException {
        OutputStream nowhere = OutputStream.nullOutputStream();
        Journal journal = new Journal(new RealHost(Stdio.of(InputStream.nullInputStream(), nowhere, nowhere)));
        return Linux.start(
                new Launch(journal, List.of(ENDLESS.build(abi).toString()), List.of()).machineOptions(options));
    }

    /** The reference has no debugger and no probes: the test steps it, and looks at each pc itself. */
    private static final class Walk {
        private final Random random;
        private final Machine reference;
        private final CpuState expected;
        private final Machine machine;
        private final CpuState actual;
        private final DebugEngine engine;
        private final List<Long> visited = new ArrayList<>();
        private final Set<Long> breakpoints = new HashSet<>();
        private final Map<Long, Instrumentation.Handle> probes = new HashMap<>();
        private final List<Long> probed = new ArrayList<>();

        Walk(Random random, GuestSystem nativeRun, GuestSystem translatedRun) {
            this.random = random;
            reference = nativeRun.processes().get(0).machine();
            expected = nativeRun.processes().get(0).threads().get(0).cpu();
            machine = translatedRun.processes().get(0).machine();
            actual = translatedRun.processes().get(0).threads().get(0).cpu();
            engine = new DebugEngine(machine);
            visited.add(expected.pc());
        }

        void change() {
            long address = visited.get(random.nextInt(visited.size()));
            switch (random.nextInt(30)) {
                case 0 -> machine.cache().flush();
                case 1 -> machine.setMode(Mode.NATIVE);
                case 2, 3, 4, 5, 6, 7 -> machine.setMode(Mode.TRANSLATED);
                case 8, 9, 10, 11, 12 -> {
                    breakpoints.add(address);
                    engine.insertBreakpoint(address, BreakpointType.SOFTWARE);
                }
                case 13, 14, 15, 16 -> {
                    breakpoints.forEach(old -> engine.removeBreakpoint(old, BreakpointType.SOFTWARE));
                    breakpoints.clear();
                }
                case 17, 18, 19 -> probes.computeIfAbsent(address, this::probe);
                case 20 -> {
                    probes.values().forEach(Instrumentation.Handle::remove);
                    probes.clear();
                }
                default -> {}
            }
            engine.commit();
        }

        private Instrumentation.Handle probe(long address) {
            Probe.Style style = Probe.Style.values()[random.nextInt(2)];
            return machine.instrumentation().insert(Pattern.at(address), style, at -> probed.add(at.address()));
        }

        void runAndCompare(String where) {
            long limit = random.nextInt(3) == 0 ? 1 + random.nextInt(30) : random.nextInt(15_000);
            boolean passing = breakpoints.contains(actual.pc()) && random.nextInt(4) != 0;
            List<Long> expectedProbes = new ArrayList<>();
            long count = 0;
            while (count < (passing ? 1 : limit) && (passing || !breakpoints.contains(expected.pc()))) {
                if (probes.containsKey(expected.pc())) {
                    expectedProbes.add(expected.pc());
                }
                assertThat(reference.step(expected)).isSameAs(Stop.LIMIT);
                count++;
            }
            visited.add(expected.pc());

            probed.clear();
            Stop stop = passing ? machine.step(actual) : machine.run(actual, limit);

            assertThat(stop).as(where).isEqualTo(passing || count == limit ? Stop.LIMIT : Stop.BREAKPOINT);
            assertThat(machine.executed()).as(where).isEqualTo(count);
            assertThat(actual.sameAs(expected)).as(where).isTrue();
            assertThat(probed).as(where).isEqualTo(expectedProbes);
        }
    }
}
