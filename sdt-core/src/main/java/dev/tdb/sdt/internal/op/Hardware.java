package dev.tdb.sdt.internal.op;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.PagedMemory;
import java.nio.ByteOrder;

/** What ops run on. Threads take turns in its register file, and address spaces may take turns as its memory. */
public final class Hardware implements Helper.Context {
    /** Holds the thread whose registers are live. */
    public static final class Seat {
        private final long[] live;
        private CpuState occupant = new CpuState();
        private int shadows;

        private Seat(long[] live) {
            this.live = live;
            occupant.borrow(live);
        }

        public void take(CpuState thread) {
            if (!thread.equals(occupant) || !thread.livesIn(live)) {
                if (occupant.livesIn(live)) {
                    occupant.goHome();
                }
                thread.keepShadows(shadows);
                thread.borrow(live);
                occupant = thread;
            }
        }

        /** Has every thread that runs here keep at least so many sets of shadows. */
        public void keepShadows(int sets) {
            shadows = Math.max(shadows, sets);
            if (occupant.livesIn(live)) {
                occupant.keepShadows(shadows);
            }
        }
    }

    private final Isa isa;
    private final long[] registers = new long[RegisterFile.FULL_SIZE];
    private final Seat seat = new Seat(registers);
    private PagedMemory memory;

    public Hardware(Isa isa, PagedMemory memory) {
        this.isa = isa;
        this.memory = memory;
    }

    public Isa isa() {
        return isa;
    }

    public long[] registers() {
        return registers;
    }

    public Seat seat() {
        return seat;
    }

    @Override
    public PagedMemory memory() {
        return memory;
    }

    public void setMemory(PagedMemory value) {
        memory = value;
    }

    public long addressMask() {
        return isa.addressMask();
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
        seat.occupant.set(index, value);
    }

    @Override
    public CpuState state() {
        return seat.occupant;
    }
}
