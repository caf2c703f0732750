package dev.tdb.cli.internal.verify;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Chooses breakpoints as the Tdb paper does: all kinds, in the functions that take most of the time. */
final class SiteChooser {
    /** The paper sets from 149 to 218. */
    static final int BREAKPOINTS = 200;

    private static final double HOT_SHARE = 0.9;

    /** A site's heat is only an estimate of how often it runs. */
    private static final double MARGIN = 1.25;

    private SiteChooser() {}

    /** Takes the hottest site of each kind in turn. System calls count wherever they are. */
    static List<Site> choose(Map<Site, Long> heat) {
        Set<String> hot = hotFunctions(heat);
        Map<SiteKind, Deque<Site>> queues = new EnumMap<>(SiteKind.class);
        heat.keySet().stream()
                .filter(site -> site.kind() == SiteKind.SYSTEM_CALL || hot.contains(site.function()))
                .sorted(hottestFirst(heat).thenComparingLong(Site::address))
                .forEach(site -> queues.computeIfAbsent(site.kind(), unused -> new ArrayDeque<>())
                        .add(site));
        List<Site> chosen = new ArrayList<>();
        while (!queues.isEmpty()) {
            queues.values().forEach(queue -> chosen.add(queue.remove()));
            queues.values().removeIf(Deque::isEmpty);
        }
        return chosen.subList(0, Math.min(BREAKPOINTS, chosen.size()));
    }

    /** How often each site may stop, if together they are to reach a number of stops and spread them over the run. */
    static int stopsEach(Collection<Long> heats, int stops) {
        int each = 1;
        while (each < stops && expectedStops(heats, each) < MARGIN * stops) {
            each += 1 + each / 8;
        }
        return each;
    }

    private static long expectedStops(Collection<Long> heats, int each) {
        return heats.stream().mapToLong(heat -> Math.min(heat, each)).sum();
    }

    /** The functions that take nine tenths of the time, and more if those have too few sites. */
    private static Set<String> hotFunctions(Map<Site, Long> heat) {
        Map<String, Long> functionHeat = new HashMap<>();
        Map<String, Integer> functionSites = new HashMap<>();
        heat.forEach((site, samples) -> {
            if (site.kind() != SiteKind.SYSTEM_CALL) {
                functionHeat.merge(site.function(), samples, Long::sum);
                functionSites.merge(site.function(), 1, Integer::sum);
            }
        });
        double heatWanted = HOT_SHARE
                * functionHeat.values().stream().mapToLong(Long::longValue).sum();
        int sitesWanted = BREAKPOINTS;
        List<String> functions = new ArrayList<>(functionHeat.keySet());
        functions.sort(hottestFirst(functionHeat).thenComparing(Comparator.naturalOrder()));
        Set<String> hot = new HashSet<>();
        for (String function : functions) {
            if (heatWanted > 0 || sitesWanted > 0) {
                hot.add(function);
                heatWanted -= functionHeat.getOrDefault(function, 0L);
                sitesWanted -= functionSites.getOrDefault(function, 0);
            }
        }
        return hot;
    }

    private static <T> Comparator<T> hottestFirst(Map<T, Long> heat) {
        return Comparator.comparingLong(key -> -heat.getOrDefault(key, 0L));
    }
}
