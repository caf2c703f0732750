package dev.tdb.sdt.internal.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sdt.internal.cache.Optimization;
import dev.tdb.sdt.internal.cache.Statistics.Counter;
import dev.tdb.sdt.internal.cpu.ToyIsa.Kind;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.Watch;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random programs stop at the same places, in the same state, in native mode, fragments and bytecode. */
class ModesAgreeTest {
    private static final int PROGRAMS = Integer.getInteger("programs", 60);

    @Test
    void randomProgramsRunAlikeInEveryMode() throws Exception {
        FutureTask<Long> regions = new FutureTask<>(() ->
                IntStream.range(0, PROGRAMS).mapToLong(ModesAgreeTest::compare).sum());
        new Thread(null, regions, "guest", Machine.STACK_BYTES).start();

        assertThat(regions.get()).as("regions compiled").isGreaterThan(PROGRAMS);
    }

    private static long compare(int seed) {
        Random random = new Random(seed * 7919L);
        ToyIsa isa = new ToyIsa(
                random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, random.nextBoolean() ? 64 : 32);
        int[] program = program(random);
        ToyMachine reference = new ToyMachine(isa, MachineOptions.DEFAULTS.withMode(Mode.NATIVE), program);
        MachineOptions options = options(random);
        ToyMachine subject = new ToyMachine(isa, options, program);
        for (int round = 0; round < 200; round++) {
            disturb(random, program.length, List.of(reference, subject));
            long limit = random.nextInt(4) == 0 ? random.nextInt(50) : 5000 + random.nextInt(5000);
            Stop stop = reference.run(limit);
            String where = "seed " + seed + ", round " + round + ", " + stop + ", " + options;
            assertThat(subject.run(limit)).as(where).isEqualTo(stop);
            assertThat(subject.cpu.executed()).as(where).isEqualTo(reference.cpu.executed());
            assertThat(state(subject)).as(where).isEqualTo(state(reference));
            assertThat(hits(subject)).as(where).isEqualTo(hits(reference));
            if (stop == Stop.FAULT) {
                assertThat(subject.cpu.fault())
                        .as(where)
                        .hasMessage(reference.cpu.fault().getMessage());
                long next = ToyMachine.address(random.nextInt(program.length));
                reference.thread.jump(next);
                subject.thread.jump(next);
            }
        }
        assertThat(subject.data()).as("seed " + seed).isEqualTo(reference.data());
        return subject.cpu.cache().statistics().get(Counter.REGIONS);
    }

    private static String state(ToyMachine machine) {
        CpuState thread = machine.thread;
        List<Long> values = new ArrayList<>(List.of(thread.pc(), thread.npc(), (long) thread.window()));
        IntStream.rangeClosed(0, ToyIsa.FLAGS.index()).forEach(index -> values.add(thread.get(index)));
        IntStream.range(0, 48).forEach(position -> values.add(thread.getWindowed(position)));
        return values.stream().map(Long::toHexString).toList().toString();
    }

    private static List<Long> hits(ToyMachine machine) {
        return machine.cpu.memory().takeHits().stream().map(Watch.Hit::address).toList();
    }

    private static MachineOptions options(Random random) {
        Set<Optimization> optimizations = EnumSet.allOf(Optimization.class);
        optimizations.removeIf(any -> random.nextInt(5) == 0);
        return MachineOptions.DEFAULTS
                .withOptimizations(optimizations)
                .withCacheBytes(random.nextInt(5) == 0 ? MachineOptions.MIN_CACHE_BYTES : 1 << 20)
                .withCompileThreshold(new int[] {2, 20, 100, 300, MachineOptions.NEVER}[random.nextInt(5)]);
    }

    private static void disturb(Random random, int length, List<ToyMachine> machines) {
        int action = random.nextInt(40);
        int register = random.nextInt(8);
        long value = random.nextLong() >> random.nextInt(64);
        Map<Watch, BooleanSupplier> watches = new LinkedHashMap<>();
        for (int count = 1 + random.nextInt(4); count > 0; count--) {
            long start = ToyIsa.DATA + (random.nextBoolean() ? 0xf00 : 0) + random.nextInt(0x200);
            int bytes = 1 + random.nextInt(random.nextBoolean() ? 12 : 200);
            boolean reads = random.nextInt(6) == 0;
            boolean stops = random.nextInt(6) == 0;
            watches.put(new Watch(start, bytes, reads, true, reads, random.nextBoolean()), () -> stops);
        }
        long restart = ToyMachine.address(random.nextInt(length));
        for (ToyMachine machine : machines) {
            switch (action) {
                case 0 -> machine.cpu.memory().watch(watches);
                case 1 -> machine.cpu.memory().watch(Map.of());
                case 2, 3 -> machine.cpu.memory().snapshot();
                case 4, 5, 6, 7 -> machine.thread.jump(restart);
                default -> machine.thread.set(ToyIsa.register(register), value);
            }
        }
    }

    private static int[] program(Random random) {
        int[] program = new int[20 + random.nextInt(150)];
        for (int i = 0; i < program.length; i++) {
            Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
            if (kind.compareTo(Kind.SLIDE) >= 0 && kind != Kind.BRANCH && random.nextInt(3) != 0) {
                kind = Kind.values()[random.nextInt(Kind.MOVE_STACK.ordinal())];
            }
            int constant = kind.compareTo(Kind.BRANCH) >= 0 ? random.nextInt(program.length) - i : random.nextInt();
            program[i] = ToyIsa.word(
                    kind, random.nextInt(8), random.nextInt(8), random.nextInt(8), random.nextInt(64), constant);
        }
        program[program.length - 1] = ToyIsa.word(Kind.JUMP, 0, 0, 0, 0, 1 - program.length);
        return program;
    }
}
