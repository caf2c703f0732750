package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.List;

/** How to compile an entry, as learnt from the departures of its earlier regions. */
final class Plan {
    /** Compiling one instruction again, HotSpot's part included, costs about as much as this many departures. */
    private static final int MISSES_PER_INSTRUCTION = 20;

    /** First touches of pages are more instructions apart than this. Watched pages and unaligned data are not. */
    private static final int CLOSE = 4000;

    private static final int MAX_STRIKES = 200;

    /** The slots of the stack registers that get a guard. */
    final List<Integer> guarded = new ArrayList<>();

    private final Hardware hardware;
    /** Whether a load that misses the table calls the slow path, where otherwise it departs. */
    private boolean slowLoads;

    private boolean slowStores;
    private boolean guardsRuns = true;
    private int growths;

    Plan(Hardware hardware) {
        this.hardware = hardware;
        for (Register register : hardware.isa().stackRegisters()) {
            guarded.add(RegisterFile.slot(register));
        }
    }

    boolean guardsRuns() {
        return guardsRuns && !slowLoads && !slowStores;
    }

    boolean isSlow(Op access) {
        return access.code() == Opcode.STORE ? slowStores : slowLoads;
    }

    /**
     * Learns from a departure, and tells whether to compile again.
     *
     * @param count the instruction count
     * @param patience the most misses to put up with before the first growth
     */
    boolean amend(Departure departure, Region region, long count, long patience) {
        if (departure.remedy == Departure.Remedy.GROW) {
            long affordable = Math.min((long) MISSES_PER_INSTRUCTION * region.addresses.length, patience);
            boolean grow = ++region.misses > affordable << growths;
            growths += grow ? 1 : 0;
            return grow;
        }
        Guard guard = departure.guard;
        if (guard != null && guard.lasting()) {
            return !prepare(guard) && ++departure.strikes > MAX_STRIKES && guarded.remove((Integer) guard.base());
        }
        departure.strikes = Math.max(0, departure.strikes + (Math.abs(count - departure.lastCount) < CLOSE ? 1 : -1));
        departure.lastCount = count;
        if (departure.strikes <= MAX_STRIKES) {
            return false;
        }
        guardsRuns &= guard == null;
        slowLoads |= departure.remedy == Departure.Remedy.SLOW_LOADS;
        slowStores |= departure.remedy == Departure.Remedy.SLOW_STORES;
        return true;
    }

    /** Readies the pages of a guard that failed, and tells whether it would pass now. */
    private boolean prepare(Guard guard) {
        long[] registers = hardware.registers();
        int window = guard.base() >= RegisterFile.WINDOWED ? (int) registers[RegisterFile.WINDOW] : 0;
        long low = (registers[guard.base() + window] + guard.low()) & hardware.addressMask();
        return low % guard.alignment() == 0 && hardware.memory().slowPath().prepare(low, low + guard.span());
    }
}
