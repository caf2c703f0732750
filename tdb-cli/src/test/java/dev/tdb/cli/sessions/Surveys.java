package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What is found out about each program once, for all its sessions. */
final class Surveys {
    private record Build(Program program, Abi abi) {}

    private final boolean hostGdb;
    private final Map<Program, Integer> statuses = new ConcurrentHashMap<>();
    private final Map<Program, Survey> onHost = new ConcurrentHashMap<>();
    private final Map<Build, Survey> underTdb = new ConcurrentHashMap<>();

    /** {@code hostGdb} says whether the host's build is debugged too, which takes the right to use ptrace. */
    Surveys(boolean hostGdb) {
        this.hostGdb = hostGdb;
    }

    int exitStatus(Program program) {
        return statuses.computeIfAbsent(
                program,
                key -> Command.of(key.buildForHost()).unprivileged().run().status());
    }

    Survey of(Program program, Abi abi, Rig rig) {
        Survey survey =
                underTdb.computeIfAbsent(new Build(program, abi), key -> Survey.underTdb(rig.load(program), program));
        if (hostGdb) {
            survey.compareWith(onHost.computeIfAbsent(program, Survey::onHost));
        }
        return survey;
    }
}
