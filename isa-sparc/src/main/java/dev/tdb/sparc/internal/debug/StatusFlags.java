package dev.tdb.sparc.internal.debug;

import dev.tdb.sdt.internal.isa.TargetDescription.Field;
import dev.tdb.sparc.internal.state.Model;
import java.util.ArrayList;
import java.util.List;

/** The names of the bits in the status words. gdb's own have no condition codes in %psr or %fsr. */
final class StatusFlags {
    private StatusFlags() {}

    /** The condition codes have the names that gdb gives them in a 64-bit program's %ccr. */
    static List<Field> psr() {
        List<Field> fields = new ArrayList<>();
        addBits(fields, 7, "S");
        addBits(fields, 16, "xcc.c xcc.v xcc.z xcc.n icc.c icc.v icc.z icc.n");
        return fields;
    }

    static List<Field> fsr(Model model) {
        List<Field> fields = new ArrayList<>();
        addBits(fields, 0, "NXC DZC UFC OFC NVC NXA DZA UFA OFA NVA");
        fields.add(new Field("fcc0", 10, 11));
        addBits(fields, 22, "NS NXM DZM UFM OFM NVM");
        fields.add(new Field("RD", 30, 31));
        for (int code = 1; model == Model.SPARC64 && code <= 3; code++) {
            fields.add(new Field("fcc" + code, 30 + 2 * code, 31 + 2 * code));
        }
        return fields;
    }

    static List<Field> fprs() {
        List<Field> fields = new ArrayList<>();
        addBits(fields, 0, "DL DU FEF");
        return fields;
    }

    private static void addBits(List<Field> fields, int first, String names) {
        int bit = first;
        for (String name : names.split(" ", -1)) {
            fields.add(new Field(name, bit, bit));
            bit++;
        }
    }
}
