package dev.tdb.cli.fuzz;

import dev.tdb.cli.testkit.Guest;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Has {@code wild.c} run the input as machine code, or make the system calls that it describes. */
final class WildGuestTarget implements Target {
    private static final int SEEDS = 24;

    private final List<byte[]> programs =
            Sandbox.programs(Guest.of("fuzz/wild.c").with("-O2"));
    private final String mode;

    WildGuestTarget(String mode) {
        this.mode = mode;
    }

    @Override
    public List<byte[]> seeds() {
        Random random = new Random(mode.hashCode());
        List<byte[]> seeds = new ArrayList<>();
        for (int i = 0; i < SEEDS; i++) {
            seeds.add(new byte[4096]);
            random.nextBytes(seeds.get(i));
        }
        return seeds;
    }

    @Override
    public void accept(byte[] input) throws IOException, LaunchException {
        try (Sandbox sandbox = new Sandbox(programs.get(Sandbox.abiFor(input)), input);
                GuestSystem system = sandbox.start(Sandbox.optionsFor(input), mode)) {
            Sandbox.run(system, 500_000);
        }
    }
}
