package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.SystemCall;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds who serves a call. A name is offered to the ABI and to each family in turn, and the taker is remembered. */
final class CallTable {
    private static final int NUMBERS = 1024;

    /** One number of one ABI. */
    static final class Row {
        private final String name;
        private boolean common;

        Row(String name) {
            this.name = name;
        }

        String name() {
            return name;
        }
    }

    private final List<Family> families;
    private final Map<AbiTable, @Nullable Row[]> rows = new HashMap<>();
    private final Map<String, Family> takers = new HashMap<>();

    CallTable(List<Family> families) {
        this.families = families;
    }

    Row row(AbiTable table, int number) {
        if (number < 0 || number >= NUMBERS) {
            return new Row(table.callName(number));
        }
        @Nullable Row[] known = rows.get(table);
        if (known == null) {
            known = new Row[NUMBERS];
            rows.put(table, known);
        }
        Row row = known[number];
        if (row == null) {
            // Interned, so that a family's switch compares by identity.
            row = new Row(table.callName(number).intern());
            known[number] = row;
        }
        return row;
    }

    long serve(Row row, KernelCall call) {
        if (!row.common) {
            long result = call.process().abi().serve(call);
            if (result != SystemCall.UNKNOWN) {
                return result;
            }
            row.common = true;
        }
        return serveCommon(call);
    }

    long serveCommon(KernelCall call) {
        Family taker = takers.get(call.name());
        if (taker != null) {
            return taker.serve(call);
        }
        for (Family family : families) {
            long result = family.serve(call);
            if (result != SystemCall.UNKNOWN) {
                takers.put(call.name(), family);
                return result;
            }
        }
        throw Errno.ENOSYS.exception();
    }
}
