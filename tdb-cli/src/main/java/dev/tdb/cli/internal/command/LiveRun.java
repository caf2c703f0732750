package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.output.OutputFile;
import dev.tdb.cli.internal.output.OutputFiles;
import dev.tdb.cli.internal.output.OutputKind;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.UserFiles;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.SentSignal;
import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.host.internal.real.TerminalUser;
import dev.tdb.host.internal.recording.RecordingWriter;
import dev.tdb.host.internal.recording.Setup;
import dev.tdb.sdt.internal.system.ExitStatus;
import java.io.IOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A run on this machine, perhaps with {@code --record}. */
final class LiveRun implements GuestRun {
    private final Setup setup;
    private final RealHost host;
    private final Journal journal;
    private final @Nullable OutputFile recordTo;
    private final @Nullable RecordingWriter writer;

    LiveRun(Setup setup, Stdio stdio, OutputFiles outputs, Console console) {
        this.setup = setup;
        this.host = new RealHost(stdio);
        this.journal = new Journal(outputs.watch(host));
        OutputFile file = outputs.get(OutputKind.RECORDING).orElse(null);
        this.recordTo = file;
        if (file == null) {
            writer = null;
        } else {
            writer = new RecordingWriter(
                    setup, host.doorbell(), line -> console.say(file.name() + ": " + ByteStrings.fromText(line)));
            journal.setSink(writer);
        }
    }

    @Override
    public Setup setup() {
        return setup;
    }

    @Override
    public Journal journal() {
        return journal;
    }

    /** Only now is the file replaced, so that a mistyped command leaves an earlier recording as it was. */
    @Override
    public void started() {
        if (writer != null && recordTo != null) {
            try {
                writer.start(recordTo.stream());
            } catch (IOException e) {
                throw UserFiles.failure("cannot write the recording", recordTo.name(), e);
            }
        }
    }

    @Override
    public void setAlone(boolean alone) {
        if (alone) {
            host.catchSignals();
        } else {
            host.releaseSignals();
        }
    }

    @Override
    public void setTerminalUser(TerminalUser user) {
        host.setTerminalUser(user);
    }

    @Override
    public void forward(SentSignal signal) {
        host.doorbell().ringSignal(signal);
    }

    @Override
    public int finish(@Nullable ExitStatus exit) {
        boolean saved =
                writer == null || writer.finish(exit == null ? OptionalInt.empty() : OptionalInt.of(exit.code()));
        return exit == null || !saved ? Failure.GENERAL : exit.code();
    }
}
