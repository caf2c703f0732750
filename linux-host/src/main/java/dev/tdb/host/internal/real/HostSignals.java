package dev.tdb.host.internal.real;

import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.SentSignal;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Dispositions;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.function.Consumer;

/** Catches the signals sent to tdb. Real faults stay the JVM's, and the signals that stop a process stop all of tdb. */
public final class HostSignals implements Runnable {
    private static final int SIG_SETMASK = 2;
    private static final int SIGCHLD = 17;
    private static final int SIGSTOP = 19;
    private static final int SIGTTOU = 22;
    private static final int PR_SET_DUMPABLE = 4;
    private static final int RLIMIT_CORE = 4;

    private final Consumer<SentSignal> receiver;
    private final Thread thread = new Thread(this, "tdb-signals");
    private final Dispositions dispositions;
    private final int reading;
    private final int writing;

    /** Until closed, gives each signal to the receiver, on a thread of its own. */
    public HostSignals(Consumer<SentSignal> receiver) {
        this.receiver = receiver;
        try (Scratch scratch = new Scratch()) {
            long ends = scratch.words(0);
            Sys.call(Call.PIPE2, ends, OpenFlags.CLOSE_ON_EXEC);
            reading = Native.getInt(ends);
            writing = Native.getInt(ends + Integer.BYTES);
        }
        Sys.call(Call.FCNTL, writing, Descriptor.F_SETFL, OpenFlags.NON_BLOCKING);
        dispositions = new Dispositions(writing);
        for (int signal = 1; signal <= Dispositions.LAST; signal++) {
            if (signal < SIGSTOP || signal > SIGTTOU) {
                dispositions.set(signal, Dispositions.Kind.CATCH);
            }
        }
        thread.setDaemon(true);
        thread.start();
    }

    /** Ends tdb by a signal, as its parent sees, and leaves no core of the JVM. It returns if the signal cannot. */
    public static void dieOf(int signal) {
        try (Scratch scratch = new Scratch()) {
            Sys.attempt(Call.PRLIMIT64, 0, RLIMIT_CORE, scratch.words(0, 0), 0);
            Sys.attempt(Call.PRCTL, PR_SET_DUMPABLE, 0);
            Sys.attempt(Call.RT_SIGACTION, signal, scratch.words(0, 0, 0, 0), 0, Long.BYTES);
            unblockAll(scratch);
            Sys.attempt(Call.TGKILL, Sys.call(Call.GETPID), Sys.call(Call.GETTID), signal);
        }
    }

    /** Lets the calling thread take the signals that tdb's parent had blocked. */
    static void unblockAll(Scratch scratch) {
        Sys.call(Call.RT_SIGPROCMASK, SIG_SETMASK, scratch.words(0), 0, Long.BYTES);
    }

    /** Sets what a terminal's stop signal does, to suit what the guest has chosen for it. */
    void mirror(int signal, Dispositions.Kind kind) {
        if (signal > SIGSTOP && signal <= SIGTTOU) {
            dispositions.set(signal, kind);
        }
    }

    public void close() {
        dispositions.close();
        try (Scratch scratch = new Scratch()) {
            Sys.attempt(Call.WRITE, writing, scratch.bytes(new byte[Dispositions.INFO_SIZE]), Dispositions.INFO_SIZE);
        }
    }

    @Override
    public void run() {
        try (Scratch scratch = new Scratch()) {
            unblockAll(scratch);
            long pid = Sys.call(Call.GETPID);
            long info = scratch.reserve(Dispositions.INFO_SIZE);
            while (Sys.call(Call.READ, reading, info, Dispositions.INFO_SIZE) > 0 && Native.getInt(info) != 0) {
                SentSignal sent = new SentSignal(
                        Native.getInt(info),
                        Native.getInt(info + 8),
                        Native.getInt(info + 16),
                        Native.getInt(info + 20),
                        Native.getLong(info + 24));
                // The guest's kernel raises its own SIGPIPE, SIGXFSZ and SIGCHLD.
                if (sent.code() > 0 ? sent.number() != SIGCHLD : sent.pid() != pid) {
                    receiver.accept(sent);
                }
            }
        } finally {
            Sys.close(reading);
            Sys.close(writing);
        }
    }
}
