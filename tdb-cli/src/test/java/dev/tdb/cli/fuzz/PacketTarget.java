package dev.tdb.cli.fuzz;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Sends each line of the input after the first as a packet, or as a monitor command if it starts with a space. */
final class PacketTarget implements Target {
    private static final int MAX_PACKETS = 64;
    private static final Pattern BY_NAME = Pattern.compile("(?s)(vFile:(?:open|unlink|readlink):)[^,]*(.*)");
    private static final Pattern BY_DESCRIPTOR = Pattern.compile("(?s)vFile:(setfs|close|pread|pwrite|fstat):.*");

    /** Blank lines part the sessions, and a bar stands for a line break. The first byte picks the ABI and the mode. */
    private static final String SESSIONS = """
            0|qSupported:multiprocess+;swbreak+;fork-events+|QStartNoAckMode|?|Hgp0.0|g|p1|P1=0000000000000001|m@,40
            M&,2:0102|X&,2:}]a|x@,10|qCRC:@,20|qSearch:memory:@;100;abc|qC|qfThreadInfo|qsThreadInfo|Tp3e8.3e8
            qThreadExtraInfo,p3e8.3e8|qAttached|qSymbol::|qGetTLSAddr:p3e8.3e8,0,0|G00

            1|Z0,@,4|c|s|vCont;r@,ffffffffff:-1|z0,@,4|Z2,&,8|vCont;c|c|bs|bc|M&,1:07|Z4,&,4|Z1,@,4|c|z2,&,8
            Qtdb.otherside|Qtdb.watch:|C0e|S05|QPassSignals:e;14|QCatchSyscalls:1;4|Hc-1|c@|vCtrlC|D

            2|qXfer:features:read:target.xml:0,fff|qXfer:auxv:read::0,100|qXfer:threads:read::0,100
            qXfer:libraries-svr4:read::0,100|qXfer:exec-file:read:3e8:0,100|qXfer:siginfo:read::0,80
            qXfer:siginfo:write::0:abcd|vFile:setfs:0|vFile:open:,202,1a4|vFile:pwrite:1,0,text|vFile:pread:1,10,0
            vFile:fstat:1|vFile:close:1|vFile:readlink:|vFile:unlink:|k

            !|!|QEnvironmentHexEncoded:413d62|QEnvironmentUnset:41|QEnvironmentReset|QSetWorkingDir:2f|vKill;3e8
            vRun;61;62|s|vAttach;3e8|R00|QProgramSignals:e|QDisableRandomization:1|D;3e8

            C|Z0,@,4|c|c| help| stats| mappings 0x@| fragment 0x@| flush| mode native|c| mode translated
             probe count 0x@ 5| when| bookmark a|c| goto a| goto 20| record off|c| record on| record|bc
            """;

    private final List<byte[]> programs = Sandbox.tinyPrograms(false);

    @Override
    public List<byte[]> seeds() {
        return Stream.of(SESSIONS.split("\n\n"))
                .map(session -> session.replace("|", "\n").getBytes(StandardCharsets.ISO_8859_1))
                .toList();
    }

    @Override
    public void accept(byte[] input) throws IOException, InterruptedException {
        String text = new String(input, StandardCharsets.ISO_8859_1).replaceAll("[$#]", "");
        try (Sandbox sandbox = new Sandbox(programs.get(Sandbox.abiFor(input)));
                Stub stub = new Stub(sandbox, Sandbox.optionsFor(input))) {
            for (String line :
                    Stream.of(text.split("\n")).skip(1).limit(MAX_PACKETS).toList()) {
                stub.send(
                        line.startsWith(" ")
                                ? "qRcmd," + hex(stub.expand(line.strip()))
                                : confine(line, sandbox.folder()));
            }
        }
    }

    /** gdb's file access does not go through the guest's host, so it gets only a name in the scratch folder. */
    private static String confine(String packet, Path folder) {
        Matcher named = BY_NAME.matcher(packet);
        if (named.matches()) {
            return named.group(1) + hex(folder.resolve("transfer").toString()) + named.group(2);
        }
        boolean mayNameAFile = packet.startsWith("vF") || packet.matches("(?s).?[}*].*");
        return mayNameAFile && !BY_DESCRIPTOR.matcher(packet).matches() ? "" : packet;
    }

    private static String hex(String text) {
        return HexFormat.of().formatHex(text.getBytes(StandardCharsets.ISO_8859_1));
    }
}
