package dev.tdb.cli.internal.observe;

import dev.tdb.engine.internal.inspect.HostListing;
import dev.tdb.engine.internal.inspect.Listing;
import dev.tdb.sdt.internal.cache.Copy;
import dev.tdb.sdt.internal.cache.Fragment;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * A fragment in the report.
 *
 * @param fragment which
 * @param name the symbol at its entry, or else the address
 * @param share its part of the instructions run, from 0 to 1
 * @param rows its code
 * @param machineCode what the regions that have its first instruction have made of it
 */
record HotFragment(
        Fragment fragment, String name, double share, List<Listing.Row> rows, List<HostListing> machineCode) {
    static final int SHOWN = 30;

    /** The hottest fragments, by samples of the pc; with no samples, by what the interpreter has counted. */
    static List<HotFragment> choose(Machine machine, Map<Long, Long> samples, LongFunction<String> symbols) {
        List<Fragment> fragments = new ArrayList<>(machine.cache().fragments());
        fragments.removeIf(fragment -> fragment.copies().isEmpty());
        Map<Fragment, Double> weights = samples.isEmpty() ? counted(fragments) : sampled(fragments, samples);
        double total = samples.isEmpty()
                ? weights.values().stream().mapToDouble(Double::doubleValue).sum()
                : samples.values().stream().mapToLong(Long::longValue).sum();
        fragments.sort(Comparator.comparingDouble(fragment -> -weights.getOrDefault(fragment, 0.0)));
        List<HotFragment> hot = new ArrayList<>();
        for (Fragment fragment : fragments.subList(0, Math.min(SHOWN, fragments.size()))) {
            String symbol = Html.decode(symbols.apply(fragment.entry().pc));
            String name = symbol.isEmpty() ? Listing.address(fragment.entry().pc) : symbol;
            double share = weights.getOrDefault(fragment, 0.0) / Math.max(1, total);
            hot.add(new HotFragment(
                    fragment,
                    name,
                    share,
                    Listing.of(machine, fragment),
                    HostListing.of(machine, fragment.entry().pc, List.of(fragment))));
        }
        return hot;
    }

    static String id(Fragment fragment) {
        return Listing.location(fragment.start());
    }

    String id() {
        return id(fragment);
    }

    private static Map<Fragment, Double> counted(List<Fragment> fragments) {
        Map<Fragment, Double> weights = new HashMap<>();
        fragments.forEach(fragment -> weights.put(fragment, (double) fragment.runs() * fragment.longestPath()));
        return weights;
    }

    /** An instruction's samples are divided among its copies, by how often each was interpreted. */
    private static Map<Fragment, Double> sampled(List<Fragment> fragments, Map<Long, Long> samples) {
        Map<Long, Double> runsAt = new HashMap<>();
        for (Fragment fragment : fragments) {
            fragment.copies().forEach(copy -> runsAt.merge(copy.pc(), fragment.runs() + 1.0, Double::sum));
        }
        Map<Fragment, Double> weights = new HashMap<>();
        for (Fragment fragment : fragments) {
            for (Copy copy : fragment.copies()) {
                double part = (fragment.runs() + 1.0) / runsAt.getOrDefault(copy.pc(), 1.0);
                weights.merge(fragment, part * samples.getOrDefault(copy.pc(), 0L), Double::sum);
            }
        }
        return weights;
    }
}
