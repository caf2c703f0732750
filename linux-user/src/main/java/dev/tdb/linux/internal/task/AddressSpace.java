package dev.tdb.linux.internal.task;

import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.cpu.Machine;

/** A machine with a program in it. Copies share the machine, whose memory has snapshots of its own. */
public final class AddressSpace implements Copyable<AddressSpace> {
    public final Machine machine;
    public final Image image;
    public long programBreak;
    /** Where the search for room starts: below the last mapping, or at the highest hole made since. */
    public long searchFrom;

    public AddressSpace(Machine machine, Image image, long programBreak) {
        this.machine = machine;
        this.image = image;
        this.programBreak = programBreak;
        this.searchFrom = image.mappingTop();
    }

    /** Notes that the range below an address has been unmapped. */
    public void freed(long end) {
        searchFrom = Math.min(Math.max(searchFrom, end), image.mappingTop());
    }

    @Override
    public AddressSpace copy(Copier copier) {
        AddressSpace copy = new AddressSpace(machine, image, programBreak);
        copy.searchFrom = searchFrom;
        return copy;
    }
}
