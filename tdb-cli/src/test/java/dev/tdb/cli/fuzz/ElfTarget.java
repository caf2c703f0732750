package dev.tdb.cli.fuzz;

import dev.tdb.linux.internal.LaunchException;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Loads the input as a program, reads its symbols, and lets it start. */
final class ElfTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        return Stream.of(false, true)
                .flatMap(dynamic -> Sandbox.tinyPrograms(dynamic).stream())
                .toList();
    }

    @Override
    public void accept(byte[] input) throws IOException {
        try (Sandbox sandbox = new Sandbox(input);
                GuestSystem system = sandbox.start(MachineOptions.DEFAULTS)) {
            GuestProcess process = system.processes().get(0);
            process.symbolAt(process.addressOf("tick")
                    .orElse(process.threads().get(0).cpu().pc()));
            process.libraries();
            process.threadLocalAddress(process.pid(), 0, 0);
            Sandbox.run(system, 500);
        } catch (LaunchException refusal) {
            if (refusal.getMessage().lines().count() != 1) {
                throw new AssertionError("a refusal must be one line", refusal);
            }
        }
    }
}
