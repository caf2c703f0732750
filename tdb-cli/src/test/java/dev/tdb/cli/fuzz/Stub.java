package dev.tdb.cli.fuzz;

import dev.tdb.engine.internal.timeline.Timeline;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.rsp.internal.RspServer;
import dev.tdb.rsp.internal.target.Launcher;
import dev.tdb.rsp.internal.wire.StreamTransport;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** A server for {@code tiny.c} in a sandbox, with a client that sends one packet at a time. It uses no socket. */
final class Stub implements Launcher, AutoCloseable {
    /** Sent after each packet, since not all have a reply, and known by its own. */
    private static final String FENCE = "vCont?";

    private static final String FENCE_REPLY = "$vCont;";
    private static final int PATIENCE_MILLIS = 100;

    private final Sandbox sandbox;
    private final MachineOptions options;
    private final FailureLog log = new FailureLog();
    private final Pipe pipe = Pipe.open();
    private final OutputStream requests = Channels.newOutputStream(pipe.sink());
    private final Semaphore fences = new Semaphore(0);
    private final RspServer server;
    private final CompletableFuture<Void> ended;
    private final long function;
    private final long variable;

    Stub(Sandbox sandbox, MachineOptions options) throws IOException {
        this.sandbox = sandbox;
        this.options = options;
        GuestSystem system = start(null).orElseThrow();
        GuestProcess process = system.processes().get(0);
        function = process.addressOf("tick").orElseThrow();
        variable = process.addressOf("counter").orElseThrow();
        server = new RspServer(
                new StreamTransport(Channels.newInputStream(pipe.source()), new Replies(), log), this, log);
        server.start(system, RspServer.Start.WAITING);
        ended = CompletableFuture.runAsync(server::await, task -> new Thread(task).start());
        ended.whenComplete((nothing, failure) -> fences.release());
    }

    /** Puts the address of a function for each {@code @}, and that of a variable for each {@code &}. */
    String expand(String text) {
        return text.replace("@", Long.toHexString(function)).replace("&", Long.toHexString(variable));
    }

    /** Sends a packet, expanded. If the guest runs on, it is interrupted. */
    void send(String packet) throws IOException, InterruptedException {
        write(frame(expand(packet)) + frame(FENCE));
        while (!ended.isDone() && !fences.tryAcquire(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
            write("\3");
        }
    }

    private static String frame(String payload) {
        return "+$%s#%02x".formatted(payload, payload.chars().sum() & 0xff);
    }

    private void write(String text) throws IOException {
        requests.write(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Whatever is asked for, the program is the sandbox's. */
    @Override
    public Optional<GuestSystem> start(Order order) {
        try {
            return Optional.of(new Timeline(sandbox.start(options), false));
        } catch (LaunchException e) {
            return Optional.empty();
        }
    }

    @Override
    public void crashed(GuestSystem system) {}

    @Override
    public void finish(GuestSystem system) {
        system.close();
    }

    @Override
    public void close() throws IOException {
        try (server;
                Pipe.SourceChannel source = pipe.source()) {
            if (!ended.isDone()) {
                server.abort();
            }
            requests.close();
            ended.join();
            log.check();
        }
    }

    private final class Replies extends ByteArrayOutputStream {
        @Override
        public void flush() {
            if (toString(StandardCharsets.ISO_8859_1).contains(FENCE_REPLY)) {
                fences.release();
            }
            reset();
        }
    }
}
