package dev.tdb.sdt.internal.cpu;

import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Fragment;
import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.Optimization;
import dev.tdb.sdt.internal.cache.Statistics;
import dev.tdb.sdt.internal.cache.Statistics.Counter;
import dev.tdb.sdt.internal.decode.Location;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the fragment after an exit without asking the translator, where a link, a return or the IBTC allows. */
final class Links {
    private static final int IBTC_SIZE = 4096;
    /** Deeper calls overwrite the oldest predictions. */
    private static final int RETURN_STACK_SIZE = 64;

    private final FragmentCache cache;
    private final Statistics statistics;
    private final boolean linking;
    private final boolean ibtcInUse;
    private final @Nullable Fragment[] ibtc = new Fragment[IBTC_SIZE];
    private final @Nullable Exit[] returns = new Exit[RETURN_STACK_SIZE];
    private int top;
    private long flushes;

    Links(FragmentCache cache, Set<Optimization> optimizations) {
        this.cache = cache;
        statistics = cache.statistics();
        linking = optimizations.contains(Optimization.LINKING);
        ibtcInUse = optimizations.contains(Optimization.IBTC);
    }

    /**
     * One dead fragment that is remembered here would keep all the ops that were flushed with it. True after a flush.
     */
    boolean forgetFlushed() {
        boolean flushed = flushes != statistics.get(Counter.CACHE_FLUSHES);
        if (flushed) {
            flushes = statistics.get(Counter.CACHE_FLUSHES);
            Arrays.fill(ibtc, null);
            Arrays.fill(returns, null);
        }
        return flushed;
    }

    /** Whether an exit that has been followed may go straight to the same fragment again. */
    boolean mayLink(Exit exit) {
        return exit.isComputed() ? linksComputed() : exit.link() != null;
    }

    boolean isLinking() {
        return linking;
    }

    boolean linksComputed() {
        return linking && ibtcInUse;
    }

    void pushReturn(Exit exit) {
        returns[++top & (RETURN_STACK_SIZE - 1)] = exit;
    }

    /** The fragment that an exit leads to, given the target register. It throws the fault of a bad fetch. */
    Fragment follow(Exit exit, long target) {
        Fragment linked = exit.link();
        if (linked != null) {
            return linked;
        }
        if (exit.isComputed()) {
            return exit.returns() ? returnTo(target) : noted(exit, indirect(target));
        }
        Location to = exit.target();
        if (to.npc() == Location.COMPUTED) {
            return cache.fragmentAt(new Location(to.pc(), target));
        }
        Fragment next = noted(exit, cache.fragmentAt(to));
        if (linking) {
            exit.linkTo(next);
            statistics.add(Counter.LINKS, 1);
        }
        return next;
    }

    Fragment indirect(long pc) {
        int index = (int) (pc >>> 2) & (IBTC_SIZE - 1);
        Fragment fragment = ibtc[index];
        if (fragment != null && fragment.entry().pc == pc && fragment.isLive()) {
            statistics.add(Counter.IBTC_HITS, 1);
            return fragment;
        }
        fragment = cache.fragmentAt(Location.at(pc));
        ibtc[index] = ibtcInUse ? fragment : null;
        return fragment;
    }

    private Fragment returnTo(long pc) {
        Exit predicted = returns[top & (RETURN_STACK_SIZE - 1)];
        if (predicted == null || predicted.target().pc() != pc) {
            return indirect(pc);
        }
        top--;
        Fragment fragment = predicted.link();
        if (fragment == null) {
            fragment = cache.fragmentAt(predicted.target());
            predicted.linkTo(fragment);
        } else {
            statistics.add(Counter.FAST_RETURNS, 1);
        }
        return fragment;
    }

    /** Marks functions and loops, which is where regions and traces begin. */
    private static Fragment noted(Exit exit, Fragment next) {
        Entry entry = next.entry();
        if (exit.calls()) {
            entry.called = true;
        } else if (!exit.isComputed()
                && exit.origin().taken()
                && entry.pc <= exit.origin().pc()) {
            entry.loopHead = true;
        }
        return next;
    }
}
