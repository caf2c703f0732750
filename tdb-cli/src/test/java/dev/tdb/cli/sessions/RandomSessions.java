package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Abi;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "scripts/conformance --sessions",
        description = "Runs random gdb sessions, and prints a short script for each kind of difference.",
        showDefaultValues = true)
public final class RandomSessions implements Callable<Integer> {
    @CommandLine.Parameters(paramLabel = "COUNT", description = "How many sessions.")
    int count;

    @Option(names = "--seed", paramLabel = "N", description = "The first seed.")
    long seed = 1;

    @Option(names = "--abi", paramLabel = "ABI", split = ",", description = "The ABIs.")
    List<Abi> abis = List.of(Abi.values());

    @Option(
            names = "--gdb",
            paramLabel = "GDB",
            split = ",",
            description = "The gdbs: system is the one on PATH, and others are suites of Debian.")
    List<String> gdbs = List.of("system", "trixie", "sid");

    @Option(names = "--program", paramLabel = "NAME", split = ",", description = "Skip the seeds of other programs.")
    List<Program> programs = List.of(Program.values());

    @Option(names = "--shrink", paramLabel = "N", description = "Shrink at most so many failures.")
    int toShrink = 5;

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Sessions at a time.")
    int jobs = Runtime.getRuntime().availableProcessors();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new RandomSessions())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() {
        List<GdbVersion> versions = gdbs.stream().map(GdbVersion::named).toList();
        List<Session> sessions = LongStream.iterate(seed, each -> each + 1)
                .mapToObj(each -> Session.of(each, abis, versions))
                .filter(session -> programs.contains(session.program()))
                .limit(count)
                .toList();
        Tester tester = new Tester(new Surveys(true));
        List<Failure> failures = tester.run(sessions, jobs, failure -> System.err.println(failure.headline()));
        Set<String> kinds = new HashSet<>();
        for (Failure failure : failures) {
            boolean shrink = kinds.add(failure.difference().promise()) && kinds.size() <= toShrink;
            System.out.println(shrink ? tester.report(failure) : failure);
        }
        System.out.println(sessions.size() + " sessions, " + failures.size() + " with a difference");
        return failures.isEmpty() ? 0 : 1;
    }
}
