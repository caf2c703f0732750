package dev.tdb.sdt.internal.isa;

import java.util.List;
import java.util.function.IntFunction;

/** Builds the XML that tells gdb the names, sizes and types of an ISA's registers. */
public final class TargetDescription {
    private final StringBuilder xml = new StringBuilder("""
            <?xml version="1.0"?>
            <!DOCTYPE target SYSTEM "gdb-target.dtd">
            <target version="1.0">
            """);
    private final StringBuilder types = new StringBuilder();
    private final List<DebugView.Slot> slots;
    private final IntFunction<String> typeOf;
    private int described;

    /** Bits of a status word, from {@code low} to {@code high}. gdb prints a single bit by its name, when it is set. */
    public record Field(String name, int low, int high) {}

    /** {@code typeOf} gives a register's type by its number: one of gdb's, or one of {@link #flags}. */
    public TargetDescription(DebugView view, IntFunction<String> typeOf) {
        this.slots = view.registers();
        this.typeOf = typeOf;
        xml.append("<architecture>").append(view.architecture()).append("</architecture>\n<osabi>GNU/Linux</osabi>\n");
    }

    /** Defines a type for the next feature. */
    public TargetDescription flags(String type, int bytes, List<Field> fields) {
        types.append("<flags id=\"")
                .append(type)
                .append("\" size=\"")
                .append(bytes)
                .append("\">\n");
        for (Field field : fields) {
            types.append("<field name=\"").append(field.name());
            types.append("\" start=\"")
                    .append(field.low())
                    .append("\" end=\"")
                    .append(field.high())
                    .append("\"/>\n");
        }
        types.append("</flags>\n");
        return this;
    }

    /** Adds the registers that are not yet described, up to but not including number {@code end}. */
    public TargetDescription feature(String name, int end) {
        xml.append("<feature name=\"").append(name).append("\">\n").append(types);
        types.setLength(0);
        for (; described < end; described++) {
            DebugView.Slot slot = slots.get(described);
            xml.append("<reg name=\"")
                    .append(slot.name())
                    .append("\" bitsize=\"")
                    .append(slot.size() * Byte.SIZE);
            xml.append("\" type=\"").append(typeOf.apply(described)).append("\"/>\n");
        }
        xml.append("</feature>\n");
        return this;
    }

    public String text() {
        return xml + "</target>\n";
    }
}
