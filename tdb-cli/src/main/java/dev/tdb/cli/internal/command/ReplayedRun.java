package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.UserFiles;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.ReplayException;
import dev.tdb.host.internal.SentSignal;
import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.host.internal.recording.Recording;
import dev.tdb.host.internal.recording.Setup;
import dev.tdb.linux.internal.quirk.Quirks;
import dev.tdb.sdt.internal.system.ExitStatus;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A run that a recording drives. */
final class ReplayedRun implements GuestRun {
    private final String file;
    private final Recording recording;
    private final Journal journal;
    private final Console console;
    private boolean alone;

    ReplayedRun(String file, Stdio stdio, Console console) {
        this.file = file;
        this.console = console;
        try {
            recording = Recording.open(UserFiles.path(file), new RealHost(stdio));
        } catch (IOException e) {
            throw UserFiles.failure("cannot read the recording", file, e);
        } catch (ReplayException e) {
            throw new Failure(file + ": " + e.getMessage(), e);
        }
        if (recording.setup().revision() > Quirks.REVISION) {
            throw new Failure(file + ": the recording has kernel revision "
                    + recording.setup().revision() + ", newer than this tdb's " + Quirks.REVISION
                    + "; replay it with a newer tdb");
        }
        journal = recording.journal();
    }

    @Override
    public Setup setup() {
        return recording.setup();
    }

    @Override
    public Journal journal() {
        return journal;
    }

    @Override
    public void started() {}

    @Override
    public void setAlone(boolean nowAlone) {
        alone = nowAlone;
    }

    /** The program gets only the signals on record. */
    @Override
    public void forward(SentSignal signal) {}

    @Override
    public int finish(@Nullable ExitStatus exit) {
        if (recording.isCut()) {
            console.say(file + ": " + recording.ended().getMessage());
            return Failure.GENERAL;
        }
        // Under gdb the program may have been killed on the way.
        if (exit != null && alone) {
            recording.checkEnd(exit.code());
        }
        return exit == null ? Failure.GENERAL : exit.code();
    }
}
