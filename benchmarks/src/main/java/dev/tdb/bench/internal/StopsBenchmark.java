package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

@CommandLine.Command(name = "stops", description = "Breakpoint stops and 'next' commands, beside qemu-user's stub.")
final class StopsBenchmark extends Benchmark {
    @Override
    protected void measure(Report report) {
        long stops = scaled(5000);
        long nexts = scaled(1000);
        Table table = report.table("Round trips with gdb", "work", "ABI", "tdb s", "qemu s", "ratio");
        for (Abi abi : abis) {
            // An ignore count has gdb resume by itself; a user's stop also prints a frame and lists the threads.
            compare(table, abi, stops + " stops, counted", "break visit", "continue " + stops);
            compare(table, abi, stops + " stops, shown", "break visit", repeat(stops, "continue"));
            compare(table, abi, nexts + " next", "tbreak main", repeat(nexts, "next"));
        }
    }

    private void compare(Table table, Abi abi, String work, String breakpoint, String timed) {
        Path program = Workload.source("stops.c").with("-O0").build(abi);
        List<Sample> samples = race(
                work + " on " + abi + " (tdb, qemu)",
                List.of(
                        () -> time(Gdb.debug(program), breakpoint, timed),
                        () -> time(Gdb.debug(program).onQemu(abi), breakpoint, timed)));
        Sample tdb = samples.get(0).expecting(samples.get(1).output());
        table.row(
                work,
                abi,
                tdb.seconds(),
                samples.get(1).seconds(),
                tdb.seconds() / samples.get(1).seconds());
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
