package dev.tdb.cli.internal.query;

import dev.tdb.analysis.internal.query.Calls;
import dev.tdb.analysis.internal.query.Question;
import dev.tdb.analysis.internal.query.Survey;
import dev.tdb.analysis.internal.query.Switches;
import dev.tdb.analysis.internal.query.Toolkit;
import dev.tdb.analysis.internal.query.Writes;
import dev.tdb.analysis.internal.value.BadQuestion;
import dev.tdb.analysis.internal.value.Where;
import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.command.GuestLauncher;
import dev.tdb.cli.internal.output.OutputFiles;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.Progress;
import dev.tdb.engine.internal.session.FreeRun;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.real.HostSignals;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.host.internal.recording.Setup;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** {@code tdb query}: replays a recording in silence, and prints what is asked of it. */
public final class QueryCommand {
    private static final String QUESTIONS = "writes PLACE, calls FUNCTION, switches or info";
    private static final int SIGPIPE = 13;

    private final Arguments arguments;
    private final Console console;
    private final Toolkit toolkit = new Toolkit();
    private final String file;
    private final String question;
    private final String subject;

    public QueryCommand(Arguments arguments, Console console) {
        this.arguments = arguments;
        this.console = console;
        List<String> operands = arguments.operands();
        file = operands.getFirst();
        question = operands.size() > 1 ? operands.get(1) : "";
        subject = String.join(" ", operands.subList(Math.min(2, operands.size()), operands.size()));
    }

    public int execute() {
        boolean hasSubject = question.equals("writes") || question.equals("calls");
        if (!hasSubject && !question.equals("switches") && !question.equals("info")) {
            throw new Failure((question.isEmpty() ? "no question given" : "unknown question '" + question + "'")
                    + "; ask " + QUESTIONS);
        } else if (hasSubject == subject.isBlank()) {
            throw new Failure(
                    hasSubject
                            ? question + " needs "
                                    + (question.equals("calls") ? "a function" : "a place: " + Where.SYNTAX)
                            : "unexpected argument '" + subject + "'; ask " + QUESTIONS);
        }
        OutputStream nowhere = OutputStream.nullOutputStream();
        Console silent = new Console(new PrintStream(nowhere, false, StandardCharsets.ISO_8859_1));
        Stdio stdio = Stdio.of(InputStream.nullInputStream(), nowhere, nowhere);
        try (OutputFiles outputs = new OutputFiles(arguments, console);
                GuestLauncher launcher = new GuestLauncher(arguments, outputs, stdio, silent);
                Progress progress = new Progress()) {
            OutputStream out = new FileOutputStream(FileDescriptor.out);
            GuestSystem system = launcher.start(List.of(file));
            progress.repeat(() -> progress.set("replaying, at time " + system.time()));
            answer(
                    system,
                    launcher.setupOf(system),
                    arguments.has(Option.JSON) ? new JsonRows(out) : new TextRows(out),
                    progress);
            return 0;
        } catch (BadQuestion e) {
            throw new Failure(ByteStrings.fromText(String.valueOf(e.getMessage())), e);
        } catch (UncheckedIOException e) {
            throw unwritten(Objects.requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw unwritten(e);
        }
    }

    /** A reader that has had enough, as {@code head} does, ends tdb as it would any filter. */
    private static Failure unwritten(IOException cause) {
        if ("Broken pipe".equals(cause.getMessage())) {
            HostSignals.dieOf(SIGPIPE);
        }
        return new Failure("cannot write to standard output: " + cause.getMessage(), cause);
    }

    private void answer(GuestSystem system, Setup setup, RowWriter writer, Progress progress) throws IOException {
        if (question.equals("info")) {
            Map<String, Optional<?>> facts = facts(system, setup);
            progress.close();
            writer.write(facts);
            writer.flush();
            return;
        }
        // Rows that come to the terminal show progress well enough.
        try (Printer printer = new Printer(writer, Progress.isTerminal(1) ? progress::close : () -> {});
                Question asked = switch (question) {
                    case "writes" -> new Writes(system, toolkit.symbols(), Where.parse(subject), printer);
                    case "calls" -> new Calls(system, toolkit, subject, printer);
                    default -> new Switches(system, toolkit.symbols(), printer);
                }) {
            Survey.ofAll(system, asked);
        }
        progress.close();
        if (system.exitStatus() == null) {
            console.say(file + ": the recording ends before the program does, at time " + system.time());
        }
    }

    /** A recording's length is known only once it has been replayed. */
    private static Map<String, Optional<?>> facts(GuestSystem system, Setup setup) {
        Map<String, Optional<?>> facts = new LinkedHashMap<>();
        facts.put("command", Optional.of(setup.command()));
        facts.put(
                "architecture",
                Optional.of(system.processes().getFirst().machine().isa().name()));
        facts.put("seed", setup.scheduleSeed().stream().boxed().findFirst());
        facts.put("chaos", Optional.of(setup.overrides().chaos()));
        FreeRun.run(system, false);
        facts.put("status", Optional.ofNullable(system.exitStatus()).map(ExitStatus::code));
        facts.put("length", Optional.of(system.time()));
        return facts;
    }
}
