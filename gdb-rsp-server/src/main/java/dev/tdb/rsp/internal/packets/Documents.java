package dev.tdb.rsp.internal.packets;

import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The XML documents that gdb reads. Names in them come from the guest, so they are always escaped. */
final class Documents {
    private Documents() {}

    static String threads(Client client) {
        StringBuilder xml = new StringBuilder("<threads>");
        for (GuestThread thread : client.listThreads()) {
            xml.append("<thread id=\"").append(client.id(thread));
            xml.append("\" name=\"").append(escape(thread.name())).append("\">");
            xml.append(escape(ThreadPackets.state(thread))).append("</thread>");
        }
        return xml.append("</threads>").toString();
    }

    static String libraries(Client client) {
        GuestProcess process = client.process();
        if (!process.locatesLibraries()) {
            throw new Refusal("no list of libraries"); // gdb then looks for one, with the symbols that it has.
        }
        List<GuestProcess.Library> libraries = process.libraries();
        StringBuilder xml = new StringBuilder("<library-list-svr4 version=\"1.0\"");
        if (libraries.isEmpty()) {
            return xml.append("/>").toString();
        }
        address(xml, "main-lm", libraries.get(0).linkMap()).append('>');
        for (GuestProcess.Library library : libraries.subList(1, libraries.size())) {
            if (!library.name().isEmpty()) {
                String path = client.target().libraryPath(process, library.name());
                xml.append("<library name=\"").append(escape(path)).append('"');
                address(xml, "lm", library.linkMap());
                address(xml, "l_addr", library.bias());
                address(xml, "lmid", library.namespace());
                address(xml, "l_ld", library.dynamic()).append("/>");
            }
        }
        return xml.append("</library-list-svr4>").toString();
    }

    private static StringBuilder address(StringBuilder xml, String name, long value) {
        return xml.append(' ')
                .append(name)
                .append("=\"0x")
                .append(Long.toHexString(value))
                .append('"');
    }

    /** Reads bytes as UTF-8, and replaces what XML cannot hold: one bad byte would make gdb reject the document. */
    private static String escape(String bytes) {
        String text = new String(bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ("<>&\"'\t\n\r".indexOf(c) >= 0) {
                escaped.append("&#").append((int) c).append(';');
            } else {
                escaped.append(c < ' ' || c >= 0xfffe ? '?' : c);
            }
        }
        return escaped.toString();
    }
}
