package dev.tdb.cli.sessions;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The oracles notice wrong moves. The run is made up: line 10 of main calls f, whose line 3 adds to the total. */
class OraclesTest {
    private static final Place CALL = place(100, 0, frame("main", 10));
    private static final Place INSIDE = place(110, 0, frame("f", 3), frame("main", 10));
    private static final Place AFTER = place(120, 1, frame("main", 11));
    private static final Place LAST = place(130, 1, frame("main", 12));
    private static final Place BEYOND = place(140, 1, frame("main", 13));
    private static final Oracle LINES = new LineOracle(new Survey(List.of(CALL, INSIDE, AFTER, LAST)));

    private final StopPoints points = new StopPoints();

    private static Frame frame(String function, int line) {
        return new Frame(Frame.Kind.NORMAL, line * 16L, function, "loops.c", line, Map.of());
    }

    private static Place place(long time, int total, Frame... frames) {
        return new Place(time, 1, Map.of("total", "" + total), List.of(), List.of(frames));
    }

    private static Move move(Motion motion, Place from, Place to) {
        return new Move(motion, 0, null, from, "", to);
    }

    private void accepts(Oracle oracle, Move move) {
        assertThatCode(() -> oracle.judge(move, points)).doesNotThrowAnyException();
    }

    private void refuses(Oracle oracle, Move move, String promise) {
        assertThatThrownBy(() -> oracle.judge(move, points)).hasMessageContaining(promise);
    }

    @Test
    void aCommandMayPassOnlyTheLinesThatItShould() {
        accepts(LINES, move(Motion.NEXT, CALL, AFTER));
        accepts(LINES, move(Motion.REVERSE_NEXT, AFTER, CALL));
        refuses(LINES, move(Motion.STEP, CALL, AFTER), "passes no line");
        refuses(LINES, move(Motion.NEXT, CALL, LAST), "passes no line");
        refuses(LINES, move(Motion.FINISH, INSIDE, LAST), "passes no line");
        refuses(LINES, move(Motion.REVERSE_NEXT, LAST, CALL), "passes no line");
        refuses(LINES, move(Motion.NEXT, CALL, place(120, 7, frame("main", 11))), "as it does on the host");
    }

    @Test
    void aBreakpointStopsExactlyWhereItsConditionHolds() {
        Condition odd = new Condition("total", 2, 1);
        points.add(new Action.Break(new Statement("loops.c", 3, false, false), odd, false), "Breakpoint 1 at");
        points.add(new Action.Break(new Statement("loops.c", 11, true, false), odd, false), "Breakpoint 2 at");

        accepts(LINES, new Move(Motion.CONTINUE, 0, null, CALL, "Breakpoint 2, main", AFTER));
        refuses(LINES, new Move(Motion.CONTINUE, 0, null, CALL, "Breakpoint 1, f", INSIDE), "stops only where");
        refuses(LINES, move(Motion.CONTINUE, CALL, LAST), "passes no breakpoint");
    }

    @Test
    void aWatchedChangeMayNotBePassed() {
        points.add(new Action.Watch("total", new Condition("total", 2, 1), false), "Hardware watchpoint 1: total");

        refuses(LINES, move(Motion.CONTINUE, CALL, BEYOND), "passes no watched change");
        accepts(LINES, move(Motion.REVERSE_CONTINUE, BEYOND, CALL));
    }

    @Test
    void framesAndValuesMustComeBack() {
        Oracle frames = new FrameOracle(Program.LOOPS);

        accepts(frames, move(Motion.STEP, CALL, INSIDE));
        refuses(frames, move(Motion.NEXT, CALL, INSIDE), "ends in its frame or a caller");
        refuses(frames, move(Motion.REVERSE_STEP, INSIDE, place(100, 1, frame("main", 10))), "the same frames");
        refuses(frames, move(Motion.STEPI, CALL, place(101, 0, frame("f", 2))), "a backtrace reaches");
        refuses(frames, move(Motion.REVERSE_STEPI, CALL, AFTER), "moves in its direction");
    }

    @Test
    void aRoundTripMustEndOnItsLine() {
        RoundTrips trips = new RoundTrips(
                Program.LOOPS,
                motion -> Optional.of(motion.isBackward() ? move(motion, LAST, CALL) : move(motion, AFTER, LAST)));

        assertThatThrownBy(() -> trips.travel(Motion.NEXT, Optional.empty(), points))
                .hasMessageContaining("reverse-next restores the line");
        assertThatThrownBy(() -> trips.travel(Motion.STEPI, Optional.empty(), points))
                .hasMessageContaining("reverse-stepi undoes stepi");
    }
}
