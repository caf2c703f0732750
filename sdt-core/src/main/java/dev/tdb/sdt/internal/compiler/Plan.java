package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.Hardware;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** How to compile an entry, as learnt from the departures of its earlier regions. */
final class Plan {
    /** Compiling one instruction again, HotSpot's part included, costs about as much as this many departures. */
    private static final int MISSES_PER_INSTRUCTION = 20;

    /** First touches of pages are more instructions apart than this. Accesses to unaligned data are not. */
    private static final int CLOSE = 4000;

    /** While memory is watched, departures this many instructions apart are worth ending too. */
    private static final int NEAR = 100_000;

    /** Each slow site shows only once the one before is mended. Past this many, all accesses are made slow at once. */
    private static final int MAX_SLOW_SITES = 3;

    private static final int MAX_STRIKES = 200;

    /** The same for registers whose accesses share no guard. */
    private static final int MAX_UNSHARED = 3;

    /** The most instructions that may fit in a method. */
    int budget = Territory.MAX_INSTRUCTIONS;

    private final List<Integer> stackSlots = new ArrayList<>();
    private final Hardware hardware;
    /** The instructions whose accesses call the slow path if they miss the table, where others depart. */
    private final Set<Long> slow = new HashSet<>();

    private final Set<Integer> unshared = new HashSet<>();
    private Set<Long> expectedSlow = Set.of();
    private int growths;

    Plan(Hardware hardware) {
        this.hardware = hardware;
        for (Register register : hardware.isa().stackRegisters()) {
            stackSlots.add(RegisterFile.slot(register));
        }
    }

    boolean isStack(int slot) {
        return stackSlots.contains(slot);
    }

    /** Whether accesses off a register may share a guard. */
    boolean shares(int slot) {
        return unshared.isEmpty() || (unshared.size() <= MAX_UNSHARED && !unshared.contains(slot));
    }

    /** Tells which instructions are known to come to watched pages, so that no region is spent on finding out. */
    void expectSlow(Set<Long> addresses) {
        expectedSlow = addresses;
    }

    boolean isSlow(Block.Step access) {
        return slow.size() > MAX_SLOW_SITES || slow.contains(access.at.pc()) || expectedSlow.contains(access.at.pc());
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
        Guard guard = Objects.requireNonNull(departure.guard);
        if (guard.isShared && prepare(guard)) {
            return false;
        }
        boolean close =
                Math.abs(count - departure.lastCount) < (hardware.memory().isWatched() ? NEAR : CLOSE);
        departure.strikes = Math.max(0, departure.strikes + (close ? 1 : -1));
        departure.lastCount = count;
        if (departure.strikes <= MAX_STRIKES) {
            return false;
        }
        return guard.isShared ? unshared.add(guard.base) : slow.add(departure.exit.target().pc());
    }

    /** Readies the pages of a guard that failed, and tells whether it would pass now. */
    private boolean prepare(Guard guard) {
        long[] registers = hardware.registers();
        int window = guard.base >= RegisterFile.WINDOWED ? (int) registers[RegisterFile.WINDOW] : 0;
        long first = (registers[guard.base + window] + guard.first()) & hardware.addressMask();
        return hardware.memory().slowPath().prepare(first, first + guard.last - guard.first(), guard.alignment, guard.writes);
    }
}
