package dev.tdb.cli.internal.release;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.QuickParser;
import dev.tdb.cli.internal.command.GuestLauncher;
import dev.tdb.cli.internal.output.OutputFiles;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.rsp.internal.RspServer;
import dev.tdb.rsp.internal.target.Launcher;
import dev.tdb.rsp.internal.wire.SocketTransport;
import dev.tdb.rsp.internal.wire.StreamTransport;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The part of the {@link Rehearsal} that plays gdb, with servers that no one else can reach. */
final class RehearsedSession implements Launcher {
    /** What gdb sends as it attaches and runs a program, with the path in hex and then the entry to fill in. */
    private static final String PACKETS = """
            qSupported:multiprocess+;swbreak+;hwbreak+;fork-events+;exec-events+;vContSupported+ QStartNoAckMode
            QProgramSignals:0;1 Hgp0.0 qXfer:features:read:target.xml:0,1000 qTStatus ? qXfer:threads:read::0,1000
            qAttached qXfer:exec-file:read::0,1000 vFile:setfs:0 vFile:open:%1$s,0,0 vFile:pread:1,1000,0 vFile:fstat:1
            vFile:close:1 Hc-1 qOffsets qXfer:auxv:read::0,1000 qXfer:libraries-svr4:read::0,1000 g m%2$x,4 qSymbol::
            QPassSignals:e vCont? Z0,%2$x,4 vCont;c z0,%2$x,4 vCont;s qXfer:libraries-svr4:read::0,1000""";

    /** What gdb sends for each instruction that it steps, with the entry to fill in. */
    private static final String STEP = "Z0,%1$x,4 vCont;s z0,%1$x,4 m%1$x,4 g qXfer:threads:read::0,1000 ";

    /** Enough for the JVM to note that the server is worth compiling. */
    private static final int STEPS = 100;

    private final Logger log = LoggerFactory.getLogger(RspServer.class);

    /** Starts servers on sockets that are not bound. */
    void listen() throws IOException {
        for (StandardProtocolFamily family : List.of(StandardProtocolFamily.INET, StandardProtocolFamily.UNIX)) {
            try (RspServer server =
                    new RspServer(new SocketTransport(ServerSocketChannel.open(family), family, log), this, log)) {
                server.startEmpty();
            }
        }
        try (SocketChannel peer = SocketChannel.open()) {
            peer.socket().setTcpNoDelay(true);
        }
    }

    void debug(Path program) throws IOException {
        List<String> words = List.of("run", "-g", "-", program.toString());
        Console console = new Console(System.err);
        Pipe requests = Pipe.open();
        Pipe replies = Pipe.open();
        StreamTransport transport = new StreamTransport(
                Channels.newInputStream(requests.source()), Channels.newOutputStream(replies.sink()), log);
        Arguments arguments = Objects.requireNonNull(QuickParser.parse(words));
        try (OutputFiles outputs = new OutputFiles(arguments, console);
                GuestLauncher launcher = new GuestLauncher(arguments, outputs, Stdio.inherited(), console);
                RspServer server = new RspServer(transport, this, log);
                OutputStream out = Channels.newOutputStream(requests.sink())) {
            GuestSystem system = launcher.start(List.of(program.toString()));
            long entry = system.processes().get(0).threads().get(0).cpu().pc();
            String path = HexFormat.of().formatHex(program.toString().getBytes(StandardCharsets.UTF_8));
            server.start(system, RspServer.Start.WAITING);
            InputStream in = new BufferedInputStream(Channels.newInputStream(replies.source()));
            String packets =
                    PACKETS.formatted(path, entry) + " " + STEP.formatted(entry).repeat(STEPS) + "vCont;c";
            for (String packet : packets.split("\\s", -1)) {
                exchange(packet, out, in);
            }
        }
    }

    private static void exchange(String packet, OutputStream out, InputStream in) throws IOException {
        out.write("+$%s#%02x".formatted(packet, packet.chars().sum() & 0xff).getBytes(StandardCharsets.US_ASCII));
        int next = in.read();
        while (next >= 0 && next != '#') {
            next = in.read();
        }
    }

    @Override
    public Optional<GuestSystem> start(Order order) {
        return Optional.empty();
    }

    @Override
    public void crashed(GuestSystem system) {}

    @Override
    public void finish(GuestSystem system) {}
}
