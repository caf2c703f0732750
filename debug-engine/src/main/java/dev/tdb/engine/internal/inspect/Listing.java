package dev.tdb.engine.internal.inspect;

import dev.tdb.sdt.internal.cache.Copy;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Fragment;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.OpPrinter;
import dev.tdb.sdt.internal.op.Opcode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A fragment's guest instructions beside their ops. */
public final class Listing {
    /**
     * One op, or one deleted instruction.
     *
     * @param address the guest address, on the first row of an instruction; else empty
     * @param instruction its disassembly, likewise
     * @param location the translated location
     * @param op the op
     * @param operation where it came from
     * @param link the fragment that a trampoline goes straight to
     */
    public record Row(
            String address,
            String instruction,
            int location,
            String op,
            Operation operation,
            @Nullable Fragment link) {}

    private final Machine machine;
    private final Fragment fragment;
    private final OpPrinter printer;
    private final List<Row> rows = new ArrayList<>();

    private Listing(Machine machine, Fragment fragment) {
        this.machine = machine;
        this.fragment = fragment;
        this.printer = new OpPrinter(machine.isa());
    }

    public static List<Row> of(Machine machine, Fragment fragment) {
        return new Listing(machine, fragment).list();
    }

    /** Its kind, size and state, in a few words. */
    public static String describe(Fragment fragment) {
        String kind = fragment.kind().name().toLowerCase(Locale.ROOT);
        return kind + ", " + fragment.copies().size() + " instructions, " + fragment.size() + " ops, interpreted "
                + fragment.runs() + " times" + (fragment.entry().isCompiled() ? ", compiled" : "");
    }

    /** How translated locations are written. */
    public static String location(int t) {
        return "t" + t;
    }

    public static String address(long u) {
        return "0x" + Long.toHexString(u);
    }

    private List<Row> list() {
        int position = 0;
        for (Copy copy : fragment.copies()) {
            addOps(position, copy.first());
            String address = address(copy.pc());
            String instruction = disassemble(machine, copy.pc());
            int location = fragment.start() + copy.first();
            rows.add(
                    copy.isDeleted()
                            ? new Row(address, instruction, location, "(no op)", Operation.DELETE, null)
                            : new Row(address, instruction, location, print(copy.first()), Operation.REGULAR, null));
            addOps(copy.first() + 1, copy.end());
            position = copy.end();
        }
        addOps(position, fragment.size());
        return rows;
    }

    private void addOps(int from, int to) {
        for (int position = from; position < to; position++) {
            Op op = fragment.original(position);
            Operation operation = op.code() == Opcode.TRAMPOLINE ? Operation.TRAMPOLINE : Operation.MANY;
            Fragment link = op.detail() instanceof Exit exit ? exit.link() : null;
            rows.add(new Row("", "", fragment.start() + position, print(position), operation, link));
        }
    }

    private String print(int position) {
        return printer.print(fragment.original(position)) + (fragment.hasTrap(position) ? "  [trap]" : "");
    }

    static String disassemble(Machine machine, long pc) {
        byte[] word = new byte[Isa.INSTRUCTION_SIZE];
        if (machine.memory().peek(pc, word, 0, word.length) < word.length) {
            return "(unmapped)";
        }
        Isa isa = machine.isa();
        return isa.disassemble(ByteBuffer.wrap(word).order(isa.byteOrder()).getInt(), pc)
                .replaceAll("\\s+", " ");
    }
}
