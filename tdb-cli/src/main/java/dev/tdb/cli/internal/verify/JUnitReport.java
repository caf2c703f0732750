package dev.tdb.cli.internal.verify;

import dev.tdb.host.internal.ByteStrings;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The file of {@code --junit}: one test case for each aspect. A difference leaves the others untested. */
final class JUnitReport {
    private final XMLStreamWriter xml;
    private final String program;

    private JUnitReport(XMLStreamWriter xml, String program) {
        this.xml = xml;
        this.program = program;
    }

    static void write(OutputStream out, String program, Set<Aspect> aspects, Outcome outcome) throws IOException {
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
            new JUnitReport(xml, program).suite(aspects, outcome);
            xml.flush();
        } catch (XMLStreamException e) {
            throw new IOException(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
        }
    }

    private void suite(Set<Aspect> aspects, Outcome outcome) throws XMLStreamException {
        boolean failed = outcome.difference().isPresent();
        String seconds = String.format(
                Locale.ROOT,
                "%.3f",
                outcome.reference().seconds() + outcome.subject().seconds());
        xml.writeStartDocument("UTF-8", "1.0");
        open("testsuite", "name", "tdb verify " + program, "tests", aspects.size(), "failures", failed ? 1 : 0);
        attributes("errors", 0, "skipped", failed ? aspects.size() - 1 : 0, "time", seconds);
        for (Aspect aspect : aspects) {
            open("testcase", "classname", program, "name", aspect.title());
            Optional<Difference> difference = outcome.difference().filter(found -> found.aspect() == aspect);
            if (difference.isPresent()) {
                open("failure", "message", difference.get().headline());
                xml.writeCharacters(legal(outcome.diff()));
                xml.writeEndElement();
            } else if (failed) {
                xml.writeEmptyElement("skipped");
            }
            xml.writeEndElement();
        }
        xml.writeCharacters("\n");
        xml.writeEndDocument();
        xml.writeCharacters("\n");
    }

    private void open(String name, Object... attributes) throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(name);
        attributes(attributes);
    }

    private void attributes(Object... namesAndValues) throws XMLStreamException {
        for (int i = 0; i < namesAndValues.length; i += 2) {
            xml.writeAttribute(namesAndValues[i].toString(), legal(namesAndValues[i + 1].toString()));
        }
    }

    /** Bytes as text that XML can hold. */
    private static String legal(String bytes) {
        return ByteStrings.toText(bytes).replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF&&[^\t\n]]", "?");
    }
}
