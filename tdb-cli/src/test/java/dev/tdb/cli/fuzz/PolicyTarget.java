package dev.tdb.cli.fuzz;

import dev.tdb.host.internal.Journal;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import dev.tdb.linux.internal.policy.Policy;
import dev.tdb.linux.internal.policy.PolicyException;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Parses the input as a policy and, if it is one, runs a program under it. */
final class PolicyTarget implements Target {
    private static final String SAMPLE = """
            # A comment
            log open /tmp/*/f?le
            deny open /etc/**
            allow open **/[a-f]*
            kill execve
            log write
            default allow
            """;

    private final byte[] program = Sandbox.tinyPrograms(false).get(0);

    @Override
    public List<byte[]> seeds() {
        return List.of(
                SAMPLE.getBytes(StandardCharsets.UTF_8),
                SAMPLE.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16));
    }

    @Override
    public void accept(byte[] input) throws IOException, LaunchException {
        Policy policy;
        try {
            policy = Policy.parse(input);
        } catch (PolicyException refusal) {
            return;
        }
        try (Sandbox sandbox = new Sandbox(program)) {
            Launch launch = new Launch(new Journal(sandbox.host()), List.of(Sandbox.PROGRAM), List.of());
            try (GuestSystem system = Linux.start(launch.policy(policy, notice -> {}))) {
                Sandbox.run(system, 1000);
            }
        }
    }
}
