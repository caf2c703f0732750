package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "stops", description = "Breakpoint stops and 'next' commands, beside qemu-user's stub.")
final class StopsBenchmark extends Benchmark {
    @Option(names = "--rows", paramLabel = "TEXT", description = "Only the rows whose names hold this, such as next.")
    String rows = "";

    @Override
    protected void measure(Report report) {
        long stops = scaled(5000);
        long nexts = scaled(1000);
        Table table = report.table(
                "Round trips with gdb", "work", "ABI", "qemu s", "bare s", "bare ratio", "Python s", "Python ratio");
        for (Abi abi : abis) {
            // An ignore count has gdb resume by itself; a user's stop also prints a frame and lists the threads.
            compare(table, abi, stops + " stops, counted", "break visit", "continue " + stops);
            compare(table, abi, stops + " stops, shown", "break visit", repeat(stops, "continue"));
            compare(table, abi, nexts + " next", "tbreak main", repeat(nexts, "next"));
        }
    }

    private void compare(Table table, Abi abi, String work, String breakpoint, String timed) {
        if (!work.contains(rows)) {
            return;
        }
        Path program = Workload.source("stops.c").with("-O0").build(abi);
        List<Sample> samples = race(
                work + " on " + abi + " (qemu, bare gdb, with the Python file)",
                List.of(
                        () -> time(Gdb.debug(program).onQemu(abi), breakpoint, timed),
                        () -> time(Gdb.debug(program), breakpoint, timed),
                        () -> time(Gdb.debug(program).before(Gdb.SOURCE_PYTHON_FILE), breakpoint, timed)));
        Sample qemu = samples.get(0);
        double bare = samples.get(1).expecting(qemu.output()).seconds();
        double loaded = samples.get(2).expecting(qemu.output()).seconds();
        table.row(work, abi, qemu.seconds(), bare, bare / qemu.seconds(), loaded, loaded / qemu.seconds());
    }

    /** The time of one command, with the program's state after it as the output. */
    private static Sample time(Gdb session, String breakpoint, String timed) {
        String state = "output total";
        Laps laps = Laps.run(
                session.arguments(Integer.MAX_VALUE), breakpoint, "continue", Laps.MARK, timed, Laps.MARK, state);
        return new Sample(
                laps.seconds(0), Double.NaN, Double.NaN, laps.transcript().answer(state));
    }

    private static String repeat(long times, String command) {
        return "set $left = " + times + "\nwhile $left-- > 0\n" + command + "\nend";
    }
}
