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

    public AddressSpace(Machine machine, Image image, long programBreak) {
        this.machine = machine;
        this.image = image;
        this.programBreak = programBreak;
    }

    @Override
    public AddressSpace copy(Copier copier) {
        return new AddressSpace(machine, image, programBreak);
    }
}
