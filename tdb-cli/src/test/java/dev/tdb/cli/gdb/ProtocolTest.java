package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProtocolTest {
    private static final Guest PROGRAM = Guest.of("gdb/commands.c");
    private static final List<String> MALFORMED = List.of(
            "m",
            "mzz,1",
            "m10000",
            "m0,1",
            "m11111111111111111,1",
            "M0,4:00",
            "M0,1:0",
            "X0,1:}",
            "G00",
            "p9999",
            "P0=0",
            "Pffffffffffffffff=00",
            "Z0",
            "Z0,0,4",
            "Z2,10",
            "Hgp1.1",
            "Hgxyz",
            "T7fffffff",
            "vCont",
            "vCont;q",
            "vCont;c:p1.1",
            "vCont;C100",
            "vKill;1",
            "D;1",
            "vAttach;1",
            "vRun;0",
            "qRcmd,x",
            "qCRC:0,ffffffffffffffff",
            "qSearch:memory:100000;10000000;in no program",
            "qXfer:features:read:nothing.xml:0,10",
            "qXfer:auxv:read::",
            "QPassSignals:100",
            "QCatchSyscalls:2",
            "qGetTLSAddr:",
            "QEnvironmentHexEncoded:41");

    @Test
    void abuseLeavesTheProgramWaitingForGdb(@TempDir Path folder) throws IOException {
        Path program = PROGRAM.build(Abi.SPARC64);
        Command command = Tdb.command("run", "-g", 0, program).env("TDB_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xmx128m");
        try (Running tdb = command.start()) {
            int port = Tdb.port(tdb);
            assertThat(Files.readString(Path.of("/proc/net/tcp")))
                    .contains("0100007F:%04X 00000000:0000 0A".formatted(port));
            try (Wire silent = new Wire(port)) {
                foreignPeersAreDropped(port);
                badPacketsGetErrors(port);
                assertThat(silent.awaitClose()).isEmpty();
            }
            fileErrorsAreThoseOfLinux(port, folder);
            oversizedPacketsEndTheConnection(port);
            aClientThatNeverReadsIsDropped(port);

            String out = Gdb.command(program, Gdb.script("target remote :" + port, "continue"))
                    .run()
                    .out();
            assertThat(out).contains("exited with code 03");
            Result result = tdb.finish();
            assertThat(result.out()).startsWith("total=1234");
            assertThat(result.err()).isEqualTo("Listening on port " + port + "\n");
        }
    }

    private static void foreignPeersAreDropped(int port) throws IOException {
        for (String opening :
                List.of("POST / HTTP/1.1\r\nHost: localhost\r\n\r\n", "\026\003\001", "+ ", "$?#00\r\n")) {
            try (Wire wire = new Wire(port)) {
                wire.write(opening + Wire.frame("k"));
                assertThat(wire.awaitClose()).doesNotContain("+");
            }
        }
    }

    private static void badPacketsGetErrors(int port) throws IOException {
        try (Wire wire = new Wire(port)) {
            wire.write("$k#00");
            assertThat((char) wire.read()).isEqualTo('-');
            assertThat(wire.ask("qSupported:multiprocess+")).contains("PacketSize=20000");
            String stop = wire.ask("?");
            wire.write("-");
            assertThat(wire.receive()).isEqualTo(stop);
            assertThat(wire.ask("QStartNoAckMode")).isEqualTo("OK");
            wire.write("$k#00");
            assertThat(wire.receive()).isEqualTo("E01");
            for (String packet : MALFORMED) {
                assertThat(wire.ask(packet)).as(packet).isEqualTo("E01");
            }
            for (String packet :
                    List.of("", "vMustReplyEmpty", "qNothing", "qXfer:nothing:read::0,1", "Z9,0,0", "\377")) {
                assertThat(wire.ask(packet)).as(packet).isEmpty();
            }
            assertThat(wire.ask("vFile:pread:7,10,0")).isEqualTo("F-1,9");
            assertThat(wire.ask("m100000,ffffffffffffffff"))
                    .startsWith("7f454c46")
                    .hasSize(0x20000);
            try (Wire second = new Wire(port);
                    Wire mute = new Wire(port)) {
                second.write(Wire.frame("k"));
                assertThat(second.awaitClose()).isEmpty();
                assertThat(mute.awaitClose()).isEmpty();
            }
            assertThat(wire.ask("?")).isEqualTo(stop);
        }
    }

    private static void fileErrorsAreThoseOfLinux(int port, Path folder) throws IOException {
        try (Wire wire = new Wire(port)) {
            assertThat(wire.ask("vFile:unlink:" + Wire.hex(folder)))
                    .as("EISDIR")
                    .isEqualTo("F-1,15");
            Path misleading = Files.createDirectory(folder.resolve("File exists"));
            assertThat(wire.ask("vFile:open:" + Wire.hex(misleading) + ",1,0"))
                    .as("EISDIR")
                    .isEqualTo("F-1,15");
        }
    }

    private static void oversizedPacketsEndTheConnection(int port) throws IOException {
        try (Wire wire = new Wire(port)) {
            assertThatThrownBy(() -> flood(wire, "$", "a")).isInstanceOf(SocketException.class);
        }
    }

    private static void aClientThatNeverReadsIsDropped(int port) throws IOException {
        try (Wire wire = new Wire(port)) {
            assertThatThrownBy(() -> flood(wire, "", Wire.frame("m100000,10000")))
                    .isInstanceOf(SocketException.class);
        }
    }

    /** Sends more than the server's heap holds, unless it closes the connection first. */
    private static void flood(Wire wire, String opening, String unit) throws IOException {
        wire.write(opening);
        String megabyte = unit.repeat((1 << 20) / unit.length());
        for (int i = 0; i < 256; i++) {
            wire.write(megabyte);
        }
    }

    /** gdb steps both ISAs with breakpoints of its own, so only a bare client sends these. */
    @Test
    void stepsRangesAndWildcards() throws IOException {
        try (Running tdb = Tdb.command("serve", 0).start();
                Wire wire = new Wire(Tdb.port(tdb))) {
            wire.ask("qSupported:multiprocess+;swbreak+");
            wire.ask("!");
            assertThat(wire.ask("?")).isEqualTo("W00");
            for (Abi abi : Abi.values()) {
                wire.ask("vRun;" + Wire.hex(Guest.of("gdb/patient.c").build(abi)));
                otherGenerationsOfPackets(abi, wire);
                String pid = wire.ask("?").replaceAll(".*thread:p(\\w+)\\..*", "$1");
                for (String step :
                        List.of("s", "vCont;s", "vCont;s:p" + pid + ".0", "vCont;s:p-1.-1", "vCont;s:0;c:-1")) {
                    long before = pc(abi, wire.ask("?"));
                    assertThat(pc(abi, wire.ask(step))).as(step).isNotEqualTo(before);
                }
                long pc = pc(abi, wire.ask("?"));
                assertThat(pc(abi, wire.ask("vCont;r%x,%x".formatted(pc, pc + 8))))
                        .isEqualTo(pc + 8);
                wire.ask("Z0,%x,4".formatted(pc + 12));
                assertThat(pc(abi, wire.ask("vCont;r0,ffffffffffff"))).isEqualTo(pc + 12);
                assertThat(wire.ask("c")).contains("swbreak:;");
                wire.ask("z0,%x,4".formatted(pc + 12));
                wire.ask("Z0,%x,4".formatted(pc + 4));
                assertThat(wire.ask("c%x".formatted(pc))).startsWith("T05").doesNotContain("swbreak");
                wire.ask("z0,%x,4".formatted(pc + 4));
                wire.write(Wire.frame("vCont;r0,ffffffffffff") + "\003");
                assertThat(wire.receive()).startsWith("T02");
                assertThat(wire.ask("vCont;C0f:p" + pid + ".-1")).isEqualTo("X0f;process:" + pid);
            }
        }
    }

    /** What an older or newer gdb sends in place of gdb 13's packets. */
    private static void otherGenerationsOfPackets(Abi abi, Wire wire) throws IOException {
        long pc = pc(abi, wire.ask("?"));
        String registers = wire.ask("g");
        wire.ask("s");
        assertThat(wire.ask("G" + registers)).isEqualTo("OK");
        assertThat(wire.ask("g")).isEqualTo(registers);
        assertThat(pc(abi, wire.ask("s%x".formatted(pc + 4)))).isEqualTo(pc + 8);

        assertThat(wire.ask("M%x,4:23247d41".formatted(pc))).isEqualTo("OK");
        assertThat(wire.ask("x%x,4".formatted(pc))).isEqualTo("b}\003}\004}]A");
        assertThat(wire.ask("vCtrlC")).isEqualTo("OK");
        assertThat(wire.ask("c")).startsWith("T02");

        wire.write(Wire.frame("R00"));
        assertThat(pc(abi, wire.ask("?"))).isEqualTo(pc);
        assertThat(wire.ask("m%x,4".formatted(pc))).isNotEqualTo("23247d41");
    }

    /** The pc is the first register of a stop reply. */
    private static long pc(Abi abi, String stop) {
        assertThat(stop).startsWith("T05");
        long value = Long.parseUnsignedLong(stop.replaceFirst("T05(?:swbreak:;)?\\w+:(\\w+);.*", "$1"), 16);
        return abi == Abi.ALPHA ? Long.reverseBytes(value) : value;
    }

    @Test
    void listeningBeyondLoopbackIsWarnedOf(@TempDir Path folder) {
        try (Running tdb = Tdb.command("serve", "0.0.0.0:0").in(folder).start()) {
            int port = Tdb.port(tdb);
            tdb.awaitErr("tdb: warning: listening on every interface");

            Result busy = Tdb.run("-g", port, PROGRAM.build(Abi.ALPHA));
            assertThat(busy.status()).isEqualTo(125);
            assertThat(busy.err()).hasLineCount(1).contains("port " + port, "already in use");
        }
    }
}
