package dev.tdb.engine.internal.inspect;

import com.github.icedland.iced.x86.Code;
import com.github.icedland.iced.x86.Instruction;
import com.github.icedland.iced.x86.dec.ByteArrayCodeReader;
import com.github.icedland.iced.x86.dec.Decoder;
import com.github.icedland.iced.x86.fmt.StringOutput;
import com.github.icedland.iced.x86.fmt.gas.GasFormatter;
import dev.tdb.sdt.internal.cache.Copy;
import dev.tdb.sdt.internal.cache.Fragment;
import dev.tdb.sdt.internal.compiler.HostProcessor;
import dev.tdb.sdt.internal.compiler.Piece;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.machinecode.x86.X86;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The machine code that one region has for some guest instructions.
 *
 * @param region the guest address of its entry
 * @param rows the host's instructions, in order
 */
public record HostListing(long region, List<Row> rows) {
    /**
     * One instruction of the host.
     *
     * @param address the guest address, on the first row for a guest instruction; else empty
     * @param instruction its disassembly, likewise
     * @param hostAddress where the host's lies
     * @param code its disassembly, or on AArch64 its word
     */
    public record Row(String address, String instruction, long hostAddress, String code) {}

    /** For each region that has the instruction at {@code pc}, its code for those of some fragments. */
    public static List<HostListing> of(Machine machine, long pc, List<Fragment> fragments) {
        Set<Long> wanted = fragments.stream()
                .flatMap(fragment -> fragment.copies().stream())
                .map(Copy::pc)
                .collect(Collectors.toSet());
        List<HostListing> listings = new ArrayList<>();
        for (List<Piece> pieces : machine.hostCode(pc)) {
            List<Row> rows = new ArrayList<>();
            for (Piece piece : pieces) {
                if (wanted.contains(piece.pc())) {
                    List<Row> own = HostProcessor.BACKEND instanceof X86 ? disassemble(piece) : words(piece);
                    for (Row row : own) {
                        rows.add(
                                row.hostAddress != piece.address()
                                        ? row
                                        : new Row(
                                                Listing.address(piece.pc()),
                                                Listing.disassemble(machine, piece.pc()),
                                                row.hostAddress,
                                                row.code));
                    }
                }
            }
            if (!rows.isEmpty()) {
                listings.add(new HostListing(pieces.getFirst().region(), rows));
            }
        }
        return listings;
    }

    private static List<Row> disassemble(Piece piece) {
        ByteArrayCodeReader reader = new ByteArrayCodeReader(piece.bytes());
        Decoder decoder = new Decoder(Long.SIZE, reader);
        decoder.setIP(piece.address());
        GasFormatter formatter = new GasFormatter();
        formatter.getOptions().setUppercaseHex(false);
        formatter.getOptions().setBranchLeadingZeros(false);
        StringOutput text = new StringOutput();
        List<Row> rows = new ArrayList<>();
        while (reader.canReadByte()) {
            Instruction instruction = decoder.decode();
            if (instruction.getCode() == Code.INT3) {
                rows.add(new Row("", "", decoder.getIP(), "(a table of jumps)"));
                break;
            }
            formatter.format(instruction, text);
            rows.add(new Row("", "", instruction.getIP(), text.toStringAndReset()));
        }
        return rows;
    }

    private static List<Row> words(Piece piece) {
        List<Row> rows = new ArrayList<>();
        for (ByteBuffer code = ByteBuffer.wrap(piece.bytes()).order(ByteOrder.LITTLE_ENDIAN); code.hasRemaining(); ) {
            rows.add(new Row("", "", piece.address() + code.position(), ".inst 0x%08x".formatted(code.getInt())));
        }
        return rows;
    }
}
