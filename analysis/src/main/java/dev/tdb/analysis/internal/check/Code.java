package dev.tdb.analysis.internal.check;

import dev.tdb.analysis.internal.lanes.Listing;
import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.MappedFile;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is known of the code of an address space. */
public final class Code {

    private final Subject subject;
    private final boolean isStatic;
    private final Listing listing;
    private @Nullable Area lastArea;
    private Owner lastOwner = Owner.PROGRAM;

    Code(Subject subject, boolean isStatic) {
        this.subject = subject;
        this.isStatic = isStatic;
        listing = new Listing(subject.memory(), subject.isa());
    }

    /** That of code which the running thread can reach. */
    public Owner ownerOf(long address) {
        return ownerOf(subject.running().process(), address);
    }

    @SuppressWarnings("ReferenceEquality") // An area is replaced when it changes, and comparing its parts is slow.
    public Owner ownerOf(GuestProcess process, long address) {
        Area area = subject.memory().areaAt(address);
        if (area != lastArea) {
            MappedFile file = area == null ? null : process.fileOf(area);
            lastArea = area;
            lastOwner = file == null ? Owner.PROGRAM : Owner.ofFile(Names.lastPart(file.path()));
            if (isStatic
                    && lastOwner == Owner.PROGRAM
                    && file != null
                    && file.path().equals(process.executable())) {
                lastOwner = Owner.STATIC;
            }
        }
        return lastOwner;
    }

    /** What the instruction at an address does, if there is one. */
    public Optional<Effects> effectsAt(long pc) {
        return Optional.ofNullable(listing.at(pc, 0));
    }

    public Listing listing() {
        return listing;
    }

    /** Whether a call begins at most so many bytes before the instruction that is being translated. */
    public boolean followsCall(Expansion ops, int reach) {
        for (long at = ops.address() - reach; at < ops.address(); at += Isa.INSTRUCTION_SIZE) {
            if (ops.isIn(at, InstructionClass.CALL)) {
                return true;
            }
        }
        return false;
    }
}
