package dev.tdb.cli.internal.verify;

import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.Progress;
import dev.tdb.cli.internal.workspace.Workspace;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Debugs the reference to its end, and then the subject for as long as it agrees. */
final class Comparison {
    /** A subject that is silent this much longer than the whole reference took is taken to be in an endless loop. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private static final int PATIENCE_FACTOR = 10;

    private static final Pattern BREAKPOINT =
            Pattern.compile("(?:Thread .* hit )?Breakpoint (\\d{1,9})(?:[.\\d]*, .*|( \\(.*\\) pending\\.))");

    private final Workspace workspace;
    private final List<String> gdbCommand;
    private final GdbScript script;
    private final Set<Aspect> aspects;
    private final Progress progress;
    private final Map<String, Integer> stopsAt = new HashMap<>();
    private final Set<Integer> hit = new HashSet<>();
    private final Set<Integer> pending = new HashSet<>();
    private final Stopwatch referenceTime = new Stopwatch();
    private final Stopwatch subjectTime = new Stopwatch();
    private volatile long patience;
    private volatile long lastHeard;
    private volatile boolean gaveUp;

    /** Times a side from its first stop to its last. */
    private static final class Stopwatch {
        private long first;
        private long last;
        private int stops;

        void note(Stop stop) {
            first = stop.number() == 0 ? stop.nanos() : first;
            last = stop.nanos();
            stops = stop.number();
        }

        Outcome.Run of(Stub stub) {
            return new Outcome.Run(stub.name(), stops, (last - first) / 1e9);
        }
    }

    Comparison(Workspace workspace, List<String> gdbCommand, GdbScript script, Set<Aspect> aspects, Progress progress) {
        this.workspace = workspace;
        this.gdbCommand = gdbCommand;
        this.script = script;
        this.aspects = aspects;
        this.progress = progress;
    }

    /** With {@code freeRun}, the time that the program is known to need, a reference that hangs is given up too. */
    Outcome run(Stub referenceStub, Stub subjectStub, Optional<Duration> freeRun) throws IOException {
        long began = System.nanoTime();
        lastHeard = began;
        patience = freeRun.map(time -> PATIENCE_NANOS + 2 * PATIENCE_FACTOR * time.toNanos())
                .orElse(Long.MAX_VALUE);
        progress.repeat(this::checkPatience);
        Path saved = workspace.file("transcript");
        Side reference = new Side(referenceStub, gdbCommand, script, workspace);
        try (OutputStream copy = new BufferedOutputStream(Files.newOutputStream(saved))) {
            follow(new Transcript(reference.transcript(), copy), referenceStub.name());
        }
        if (gaveUp) {
            throw new Failure(referenceStub.name() + " stopped answering gdb after stop " + referenceTime.stops
                    + "; its stub can hang when several threads reach breakpoints");
        }
        int status = reference.finish();
        if (status == Failure.NOT_FOUND && referenceTime.stops == 0 && !aspects.contains(Aspect.STATUS)) {
            List<String> errors = Files.readAllLines(reference.file(Aspect.ERRORS), StandardCharsets.ISO_8859_1);
            throw new Failure(referenceStub.name() + " could not load the program: " + String.join(" ", errors));
        }

        lastHeard = System.nanoTime();
        patience = PATIENCE_NANOS + PATIENCE_FACTOR * (lastHeard - began);
        Side subject = new Side(subjectStub, gdbCommand, script, workspace);
        Optional<Difference> difference;
        try (InputStream in = Files.newInputStream(saved)) {
            OutputStream nowhere = OutputStream.nullOutputStream();
            difference = compareStops(
                    new Transcript(in, nowhere), new Transcript(subject.transcript(), nowhere), subjectStub.name());
        }
        if (difference.isEmpty()) {
            difference = compareEnds(reference, status, subject);
        }
        return new Outcome(
                difference, referenceTime.of(referenceStub), subjectTime.of(subjectStub), stopsAt, hit, pending);
    }

    /** Ends a side that has hung. For the subject, that then shows as a missing stop. */
    private void checkPatience() {
        if (System.nanoTime() - lastHeard > patience) {
            gaveUp = true;
            workspace.killProcesses();
        }
    }

    private void follow(Transcript transcript, String name) throws IOException {
        progress.set(name + ": starting");
        for (Stop stop = transcript.next(); stop != null; stop = transcript.next()) {
            lastHeard = System.nanoTime();
            referenceTime.note(stop);
            stopsAt.merge(stop.address(), 1, Integer::sum);
            script.check(stop.lines(Aspect.MESSAGES));
            stop.lines(Aspect.MESSAGES).forEach(this::noteBreakpoint);
            progress.set(name + ": stop " + stop.number());
        }
        if (!transcript.isAttached()) {
            throw new Failure(
                    "gdb could not attach to the " + name + " run: " + String.join(" ", transcript.greeting()));
        }
    }

    private void noteBreakpoint(String message) {
        Matcher said = BREAKPOINT.matcher(message);
        if (said.matches()) {
            (said.group(2) == null ? hit : pending).add(Integer.valueOf(said.group(1)));
        }
    }

    private Optional<Difference> compareStops(Transcript reference, Transcript subject, String name)
            throws IOException {
        progress.set(name + ": starting");
        Optional<Difference> inMessages = Optional.empty();
        while (true) {
            Stop expected = reference.next();
            Stop actual = subject.next();
            lastHeard = System.nanoTime();
            if (expected == null && actual == null) {
                return inMessages;
            }
            Optional<Difference> found = expected == null || actual == null
                    ? Optional.of(unmatched(expected, actual))
                    : expected.compare(actual, aspects, aspects.contains(Aspect.REGISTERS));
            // A missing stop also changes the messages after the one before, and it is the better thing to report.
            if (found.isPresent() && found.get().aspect() != Aspect.MESSAGES) {
                return found;
            } else if (inMessages.isPresent()) {
                return inMessages;
            }
            inMessages = found;
            subjectTime.note(Objects.requireNonNull(actual));
            progress.set(name + ": stop " + subjectTime.stops + " of " + referenceTime.stops);
        }
    }

    private static Difference unmatched(@Nullable Stop expected, @Nullable Stop actual) {
        String place =
                Objects.requireNonNull(expected == null ? actual : expected).place();
        return new Difference(Aspect.ORDER, place, whereIs(expected), whereIs(actual));
    }

    private static List<String> whereIs(@Nullable Stop stop) {
        return stop == null ? List.of("(no further stop)") : stop.lines(Aspect.ORDER);
    }

    private Optional<Difference> compareEnds(Side reference, int expected, Side subject) throws IOException {
        int actual = subject.finish();
        for (Aspect aspect : List.of(Aspect.OUTPUT, Aspect.ERRORS)) {
            Optional<Difference> found = Outputs.compare(aspect, reference.file(aspect), subject.file(aspect));
            if (aspects.contains(aspect) && found.isPresent()) {
                return found;
            }
        }
        return aspects.contains(Aspect.STATUS) && expected != actual
                ? Optional.of(new Difference(
                        Aspect.STATUS, "the end", List.of(String.valueOf(expected)), List.of(String.valueOf(actual))))
                : Optional.empty();
    }
}
