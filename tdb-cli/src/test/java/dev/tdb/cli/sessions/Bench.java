package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts sessions of one setting before all their oracles. Starting gdb and tdb costs more than a session does. */
final class Bench implements AutoCloseable {
    private final Session.Setting setting;
    private final Surveys surveys;
    private @Nullable Rig subject;
    private @Nullable Rig reference;

    Bench(Session.Setting setting, Surveys surveys) {
        this.setting = setting;
        this.surveys = surveys;
    }

    Optional<Failure> run(Session session) {
        Program program = session.program();
        if (subject == null || reference == null) {
            subject = new Rig(setting, false);
            reference = new Rig(setting, true);
        }
        Dialogue dialogue = null;
        try {
            List<Oracle> oracles = oracles(program, subject);
            dialogue = new Dialogue(subject.load(program), program);
            judgeEnd(new Player(dialogue, session, oracles).play(), surveys.exitStatus(program));
            NativeOracle.compare(dialogue.exchanges(), new Dialogue(reference.load(program), program));
            return Optional.empty();
        } catch (Difference difference) {
            Failure failure = new Failure(
                    session, difference, subject.preamble(), dialogue == null ? List.of() : dialogue.exchanges());
            if (difference.promise().startsWith(Prompt.ANSWERS)) {
                close();
            }
            return Optional.of(failure);
        }
    }

    /** A bare gdb has only its own guesses about frames, and so is held to nothing but native mode. */
    private List<Oracle> oracles(Program program, Rig rig) {
        List<Oracle> oracles = new ArrayList<>();
        if (!setting.bare()) {
            oracles.add(new FrameOracle(program));
            if (program.isPredictable()) {
                oracles.add(new LineOracle(surveys.of(program, setting.abi(), rig)));
            }
        }
        return oracles;
    }

    private static void judgeEnd(String answer, int status) {
        String ending = status == 0 ? "exited normally]" : "exited with code 0" + Integer.toOctalString(status) + "]";
        Difference.unless(answer.contains(ending), "the program ends as on the host", ending + "\n" + answer);
    }

    /** Ends gdb and tdb. Another session would start new ones. */
    @Override
    public void close() {
        if (subject != null && reference != null) {
            subject.close();
            reference.close();
        }
        subject = null;
        reference = null;
    }
}
