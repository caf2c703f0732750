package dev.tdb.cli.internal.query;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.tdb.analysis.internal.dwarf.Form;
import dev.tdb.analysis.internal.query.Row;
import dev.tdb.analysis.internal.query.Site;
import dev.tdb.analysis.internal.symbols.Place;
import dev.tdb.analysis.internal.value.Scalar;
import dev.tdb.host.internal.ByteStrings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Rows as JSON, one object a line. */
final class JsonRows implements RowWriter {
    private static final byte[] TIME = Line.piece("{\"time\":");
    private static final byte[] ADDRESS = member("address");
    private static final byte[] SIZE = member("size");
    private static final byte[] OLD = member("old");
    private static final byte[] NEW = member("new");
    private static final byte[] SYSCALL = member("syscall");
    private static final byte[] ARGUMENTS = Line.piece(",\"arguments\":[");
    private static final byte[] RESULT = Line.piece("],\"result\":");
    private static final byte[] RETURNED = member("returned");
    private static final byte[] FROM = member("from");
    private static final byte[] REASON = member("reason");
    private static final byte[] PROCESS = member("process");
    private static final byte[] THREAD = member("thread");
    private static final byte[] NOTHING = {};
    private static final byte[] COMMA = Line.piece(",");
    private static final byte[] NULL = Line.piece("null");
    private static final byte[] END = Line.piece("}\n");

    private interface Members {
        void write(JsonGenerator object) throws IOException;
    }

    private final JsonFactory factory = new JsonFactory();
    private final Line line;

    /** The members that tell of each site, which are the same in all its rows. */
    private final IdentityHashMap<Site, byte[]> sites = new IdentityHashMap<>();

    JsonRows(OutputStream out) {
        line = new Line(out);
    }

    private static byte[] member(String name) {
        return Line.piece(",\"" + name + "\":");
    }

    @Override
    public void write(Row row) throws IOException {
        Row.Head head = row.head();
        line.add(TIME, head.time()).add(PROCESS, head.process()).add(THREAD, head.thread());
        line.add(membersOf(head.site()));
        if (row instanceof Row.Write write) {
            members(write);
        } else if (row instanceof Row.Call call) {
            members(call);
        } else if (row instanceof Row.Switch change) {
            line.add(FROM, change.from()).add(REASON).add(quoted(change.reason()));
        }
        line.end(END);
    }

    private void members(Row.Write write) {
        line.add(ADDRESS, write.address()).add(SIZE, write.size());
        number(OLD, write.before());
        number(NEW, write.after());
        if (!write.call().isEmpty()) {
            line.add(SYSCALL).add(quoted(write.call()));
        }
    }

    private void members(Row.Call call) {
        line.add(ARGUMENTS);
        List<Scalar> arguments = call.arguments();
        for (int i = 0; i < arguments.size(); i++) {
            number(i == 0 ? NOTHING : COMMA, arguments.get(i));
        }
        number(RESULT, call.result());
        number(RETURNED, call.returned() < 0 ? null : new Scalar(call.returned(), Form.SIGNED));
    }

    /** JSON has no number for an infinity or a NaN, so those are texts. */
    private void number(byte[] before, @Nullable Scalar value) {
        if (value == null) {
            line.add(before).add(NULL);
        } else if (value.form() == Form.SIGNED || (value.form() != Form.FLOAT && value.bits() >= 0)) {
            line.add(before, value.bits());
        } else {
            boolean finite = value.form() != Form.FLOAT || Double.isFinite(Double.longBitsToDouble(value.bits()));
            line.add(before).add(finite ? Line.piece(value.decimal()) : quoted(value.decimal()));
        }
    }

    private static byte[] quoted(String text) {
        return Line.piece('"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"');
    }

    private byte[] membersOf(Site site) throws IOException {
        byte[] members = sites.get(site);
        if (members == null) {
            members = Line.piece(","
                    + inBraces(object -> {
                        members(object, site.place());
                        if (site.caller() != null) {
                            object.writeObjectFieldStart("caller");
                            members(object, site.caller());
                        }
                    }));
            sites.put(site, members);
        }
        return members;
    }

    /** What stands between the braces of an object. */
    private String inBraces(Members members) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator object = factory.createGenerator(text)) {
            object.writeStartObject();
            members.write(object);
        }
        return text.getBuffer().substring(1, text.getBuffer().length() - 1);
    }

    private static void members(JsonGenerator object, Place place) throws IOException {
        object.writeNumberField("pc", place.address());
        object.writeStringField("function", ByteStrings.toText(place.function()));
        if (place.line() != 0) {
            object.writeStringField("file", ByteStrings.toText(place.file()));
            object.writeNumberField("line", place.line());
        }
    }

    @Override
    public void write(Map<String, Optional<?>> facts) throws IOException {
        String members = inBraces(object -> {
            for (Map.Entry<String, Optional<?>> fact : facts.entrySet()) {
                object.writeFieldName(fact.getKey());
                value(object, fact.getValue().orElse(null));
            }
        });
        line.add(Line.piece("{" + members)).end(END);
    }

    private static void value(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object element : list) {
                value(json, element);
            }
            json.writeEndArray();
        } else {
            json.writeObject(value instanceof String text ? ByteStrings.toText(text) : value);
        }
    }

    @Override
    public void flush() throws IOException {
        line.flush();
    }
}
