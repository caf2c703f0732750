package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Transcript;
import java.util.List;

/** Times stretches of a gdb session: put {@link #MARK} among the commands wherever one starts or ends. */
public record Laps(Transcript transcript) {
    public static final String MARK = "python import time; print(time.monotonic())";

    /** Runs a session with tdb's default JVM flags and a long time limit. */
    public static Laps run(Gdb session, String... commands) {
        return new Laps(session.atFullSpeed().limit(Sample.LIMIT).run(commands));
    }

    /** The seconds from one mark to the next, counting from 0. */
    public double seconds(int lap) {
        List<String> marks = transcript.answers(MARK);
        return Double.parseDouble(marks.get(lap + 1)) - Double.parseDouble(marks.get(lap));
    }

    /** A lap's time, with the guest's output. */
    public Sample sample(int lap) {
        return new Sample(seconds(lap), Double.NaN, Double.NaN, transcript.tdb().out());
    }
}
