package dev.tdb.analysis.internal.race;

import dev.tdb.analysis.internal.check.Call;
import dev.tdb.analysis.internal.check.Finding;
import dev.tdb.analysis.internal.check.Stacks;
import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.check.TextLog;
import dev.tdb.analysis.internal.lanes.Listing;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Words the reports, with Helgrind's headings and its kinds for suppressions. */
final class Findings {
    private final Subject subject;
    private final Threads threads;
    private final Sites sites;
    private final Listing listing;

    Findings(Subject subject, Threads threads, Sites sites, Listing listing) {
        this.listing = listing;
        this.subject = subject;
        this.threads = threads;
        this.sites = sites;
    }

    void race(long pc, long address, long size, boolean write, long rival) {
        Strand strand = threads.current();
        String heading = "Possible data race during " + access(write, size) + " at " + TextLog.hex(address)
                + " by thread " + strand.name() + " at time " + threads.time();
        report("Race", "Race", heading, pc, () -> {
            int site = Stamps.site(rival);
            Strand other = threads.numbered(sites.thread(site));
            int bytes = sites.size(site) != 0 ? sites.size(site) : Integer.bitCount(Stamps.bytes(rival));
            List<Finding.Detail> details = new ArrayList<>();
            details.add(new Finding.Detail(
                    "This conflicts with a previous " + access(sites.writes(site), bytes) + " by thread " + other.name()
                            + ((rival & Stamps.EXACT) != 0 ? " at time " : " at or after time ")
                            + (Stamps.tick(rival) + threads.ledger().base),
                    withTrueLine(sites.stackOf(rival))));
            details.addAll(describe(address));
            details.add(new Finding.Detail("Locks held by thread " + strand.name() + ": " + addressesOf(strand.held)));
            for (Strand each : List.of(strand, other)) {
                if (each.origin != Stacks.NONE) {
                    details.add(new Finding.Detail("Thread " + each.name() + " was created", each.origin));
                }
            }
            return details;
        });
    }

    /** A path leads from the lock that is wanted to the one that is held. */
    void inversion(Call call, long wanted, Strand.Held held, List<Lock.Edge> path) {
        String heading = prefix() + ": lock order \"" + TextLog.hex(wanted) + " before " + TextLog.hex(held.address())
                + "\" violated at time " + threads.time();
        report("LockOrder", "LockOrder", heading, call.pc(), () -> {
            List<Finding.Detail> details = new ArrayList<>();
            details.add(taking("Observed (incorrect) order is: acquisition", held.address(), held.stack()));
            long first = wanted;
            for (Lock.Edge edge : path) {
                details.add(taking(
                        "Required order was established by thread #" + edge.thread() + " at time " + edge.time()
                                + ", by acquisition",
                        first,
                        edge.first()));
                details.add(taking("followed by a later acquisition", edge.address(), edge.second()));
                first = edge.address();
            }
            details.addAll(describe(wanted));
            details.addAll(describe(held.address()));
            return details;
        });
    }

    /** The text follows the thread's name. The kind is also that of a suppression. */
    void misuse(Call call, String kind, String text, long address) {
        report(kind, kind, prefix() + text, call.pc(), () -> describe(address));
    }

    void exitWithLocks(GuestThread thread, Strand strand) {
        int count = (int)
                strand.held.stream().mapToLong(Strand.Held::lock).distinct().count();
        String heading =
                "Thread " + strand.name() + ": Exiting thread still holds " + count + (count == 1 ? " lock" : " locks");
        // Every thread ends at the same place, so the stack that tells them apart is the one that took a lock.
        int stack = strand.held.getFirst().stack();
        subject.reports().report(thread.process(), Finding.error("Misc", "Misc", heading, stack, () -> {
            List<Finding.Detail> details = new ArrayList<>();
            strand.held.forEach(held -> details.addAll(describe(held.address())));
            return details;
        }));
    }

    private void report(String kind, String suppression, String heading, long pc, Supplier<List<Finding.Detail>> more) {
        GuestThread thread = subject.running();
        subject.reports()
                .report(
                        thread.process(),
                        Finding.error(kind, suppression, heading, withTrueLine(subject.stack(thread, pc)), more));
    }

    private int withTrueLine(int stack) {
        long[] frames = subject.stacks().addresses(stack);
        if (frames.length > 0) {
            frames[0] = listing.lineBearer(frames[0]);
        }
        return subject.stacks().numberOf(frames);
    }

    private static Finding.Detail taking(String text, long address, int stack) {
        return new Finding.Detail(text + " of lock at " + TextLog.hex(address), stack);
    }

    private List<Finding.Detail> describe(long address) {
        return subject.describe(subject.running().process(), address);
    }

    private String prefix() {
        return "Thread " + threads.current().name();
    }

    private static String access(boolean write, long size) {
        return (write ? "write" : "read") + " of size " + size;
    }

    private static String addressesOf(List<Strand.Held> locks) {
        return locks.isEmpty()
                ? "none"
                : locks.stream().map(held -> TextLog.hex(held.address())).collect(Collectors.joining(" "));
    }
}
