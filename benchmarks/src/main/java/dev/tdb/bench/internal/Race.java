package dev.tdb.bench.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Runs contenders in turn, so that a slow spell of the machine falls on all of them. Progress goes to stderr. */
public final class Race {
    private Race() {}

    /** The median sample of each contender, in their order. */
    public static List<Sample> run(String title, int repetitions, List<Supplier<Sample>> contenders) {
        List<List<Sample>> samples = new ArrayList<>();
        contenders.forEach(contender -> samples.add(new ArrayList<>()));
        System.err.print(title + ":");
        for (int round = 0; round < Math.max(1, repetitions); round++) {
            System.err.print(round == 0 ? "" : " |");
            for (int i = 0; i < contenders.size(); i++) {
                Sample sample = contenders.get(i).get();
                samples.get(i).add(sample);
                System.err.printf(Locale.ROOT, " %.2f", sample.seconds());
            }
        }
        System.err.println();
        return samples.stream().map(Sample::median).toList();
    }

    public static double geometricMean(List<Double> ratios) {
        return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElse(Double.NaN));
    }
}
