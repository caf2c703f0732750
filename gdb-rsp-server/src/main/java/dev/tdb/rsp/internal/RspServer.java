package dev.tdb.rsp.internal;

import dev.tdb.engine.internal.session.FreeRun;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.rsp.internal.habits.Adapter;
import dev.tdb.rsp.internal.packets.Client;
import dev.tdb.rsp.internal.target.Launcher;
import dev.tdb.rsp.internal.target.Target;
import dev.tdb.rsp.internal.wire.Conversation;
import dev.tdb.rsp.internal.wire.Link;
import dev.tdb.rsp.internal.wire.Transport;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Serves one gdb at a time, and decides what becomes of the programs as each comes and goes. */
public final class RspServer implements AutoCloseable {
    /** The state in which a program is handed to the server. */
    public enum Start {
        /** At its first instruction, until gdb resumes it. */
        WAITING,
        /** At the signal of a crash, until gdb resumes it. */
        CRASHED,
        /** It runs until gdb attaches. */
        RUNNING,
        /** It runs until gdb attaches or it crashes. */
        GUARDED
    }

    /** gdb hangs up as soon as its last process ends. Closing first could reset the connection under its last read. */
    private static final int FAREWELL_MILLIS = 1000;

    /** How long a request to end waits for an event loop that a peer on a pipe may have blocked. */
    private static final int PATIENCE_MILLIS = 2000;

    private final Transport transport;
    private final Launcher launcher;
    private final Target target;
    private final Logger log;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private @Nullable Visit visit;

    /** Whether the server outlives its programs, and leaves it to gdb to attach to them. */
    private boolean standing;

    private boolean ending;

    /** Whether the program has run with no debugger, so that one that quits should leave it running. */
    private boolean ranAlone;

    public RspServer(Transport transport, Launcher launcher, Logger log) {
        this.transport = transport;
        this.launcher = launcher;
        this.log = log;
        target = new Target(launcher, transport.eventLoop(), new Outcomes());
    }

    /** Starts serving one program. The server ends when that has ended and gdb has gone. */
    public void start(GuestSystem system, Start start) {
        transport.eventLoop().execute(() -> {
            Adapter adapter = target.add(system);
            ranAlone = start != Start.WAITING;
            switch (start) {
                case WAITING -> adapter.attach(firstToStop(system));
                case CRASHED -> holdCrashed(adapter);
                case GUARDED -> target.watchForCrash();
                case RUNNING -> {}
            }
            target.releaseUnheld();
        });
        transport.start(new Reception());
    }

    /** Starts with no program, and serves until told to end. */
    public void startEmpty() {
        standing = true;
        transport.start(new Reception());
    }

    /** Expects no further gdb: kills the programs that wait for one, and ends once the others have ended. */
    public void retire() {
        endSoon(false);
    }

    /** Kills every program and ends. */
    public void abort() {
        endSoon(true);
        endAfter(PATIENCE_MILLIS);
    }

    /** What the programs are doing now. Not for the event loop's own thread. */
    public Target.Activity activity() {
        try {
            return CompletableFuture.supplyAsync(target::activity, transport.eventLoop())
                    .completeOnTimeout(Target.Activity.STOPPED, PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
        } catch (RejectedExecutionException closed) {
            return Target.Activity.STOPPED;
        }
    }

    /** A signal or gdb's exit may ask for the end when the server has closed already. */
    private void endSoon(boolean killAll) {
        try {
            transport.eventLoop().execute(() -> end(killAll));
        } catch (RejectedExecutionException closed) {
            ended.complete(true);
        }
    }

    /** Waits for the end, and throws whatever made tdb itself fail. */
    public void await() {
        try {
            ended.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    @Override
    public void close() {
        transport.close();
        target.close();
    }

    private void holdCrashed(Adapter adapter) {
        GuestSystem system = adapter.session().system();
        adapter.attach(firstToStop(system));
        launcher.crashed(system);
    }

    private void end(boolean killAll) {
        standing = false;
        ending = true;
        target.whenQuiet(() -> {
            target.killPrograms(killAll);
            endIfIdle();
        });
    }

    private void endIfIdle() {
        if (standing || !target.isEmpty()) {
            return;
        }
        if (visit == null) {
            ended.complete(true);
        } else if (!visit.client.isExtended() || ending) {
            endAfter(ending ? 0 : FAREWELL_MILLIS);
        }
    }

    private void endAfter(int millis) {
        CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(() -> ended.complete(true));
    }

    /** The process that has stopped for a signal, or else the oldest. */
    private static GuestProcess firstToStop(GuestSystem system) {
        GuestThread signalled = FreeRun.signalled(system);
        return signalled != null ? signalled.process() : system.processes().get(0);
    }

    private final class Outcomes implements Target.Observer {
        @Override
        public void emptied() {
            endIfIdle();
        }

        @Override
        public void crashed(Adapter adapter) {
            holdCrashed(adapter);
        }

        @Override
        public void failed(Throwable cause) {
            ended.completeExceptionally(cause);
        }
    }

    private final class Reception implements Conversation.Host {
        @Override
        public boolean isOccupied() {
            return visit != null;
        }

        @Override
        public @Nullable Conversation open(Link link) {
            if (isOccupied()) {
                return null;
            }
            log.info("a debugger has connected");
            visit = new Visit(link);
            return visit;
        }

        @Override
        public void failed(Throwable cause) {
            log.error("a request failed", cause);
            launcher.warn("dropped gdb's connection after an internal error: " + cause);
        }
    }

    /** One gdb's stay. */
    private final class Visit implements Conversation {
        private final Client client;
        private boolean greeted;
        private boolean dismissed;

        Visit(Link link) {
            client = new Client(link, target, this::dismiss, log);
        }

        @Override
        public void request(String payload) {
            if (greeted) {
                client.serve(payload);
                return;
            }
            greeted = true;
            target.whenQuiet(() -> {
                target.idleAdapters().forEach(this::takeOver);
                client.serve(payload);
            });
        }

        private void takeOver(Adapter adapter) {
            Session session = adapter.session();
            List<GuestProcess> held = session.processes();
            if (!held.isEmpty()) {
                held.forEach(process -> client.attach(adapter, process, ranAlone));
            } else if (!standing && !session.system().processes().isEmpty()) {
                ranAlone = true;
                client.attach(adapter, firstToStop(session.system()), true);
            }
        }

        /** As gdbserver does, the server ends on {@code monitor exit} once gdb has had time to take the reply. */
        private void dismiss() {
            CompletableFuture.delayedExecutor(FAREWELL_MILLIS, TimeUnit.MILLISECONDS, transport.eventLoop())
                    .execute(() -> end(true));
            dismissed = true;
        }

        @Override
        public void interrupt() {
            target.interrupt();
        }

        /** What gdb still held stays stopped for the next one, if another can come. */
        @Override
        public void closed() {
            log.info("the debugger has gone");
            visit = null;
            client.close();
            target.whenQuiet(target::forgetDebugger);
            if (transport.isReusable() && !dismissed) {
                endIfIdle();
            } else {
                end(dismissed);
            }
        }
    }
}
