package dev.tdb.sdt.internal.op;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.PagedMemory;
import java.nio.ByteOrder;

/**
 * What ops run on.
 *
 * @param isa the instruction set
 * @param registers the live register file, which threads take turns in
 * @param memory the address space
 * @param seat who is in the register file
 */
public record Hardware(
        Isa isa, @SuppressWarnings("ArrayRecordComponent") long[] registers, PagedMemory memory, Seat seat)
        implements Helper.Context {
    /** Holds the thread whose registers are live. */
    public static final class Seat {
        private final long[] live;
        private CpuState occupant = new CpuState();

        private Seat(long[] live) {
            this.live = live;
            occupant.borrow(live);
        }

        public void take(CpuState thread) {
            if (!thread.equals(occupant) || !thread.livesIn(live)) {
                if (occupant.livesIn(live)) {
                    occupant.goHome();
                }
                thread.borrow(live);
                occupant = thread;
            }
        }
    }

    public static Hardware of(Isa isa, PagedMemory memory) {
        long[] registers = new long[RegisterFile.SIZE];
        return new Hardware(isa, registers, memory, new Seat(registers));
    }

    public long addressMask() {
        return -1L >>> (Long.SIZE - isa.addressBits());
    }

    public boolean isBigEndian() {
        return isa.byteOrder().equals(ByteOrder.BIG_ENDIAN);
    }

    @Override
    public long get(int index) {
        return registers[index];
    }

    @Override
    public void set(int index, long value) {
        registers[index] = value;
    }

    @Override
    public CpuState state() {
        return seat.occupant;
    }
}
