package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.sdt.internal.cache.Optimization;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.cpu.Mode;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** Reads the options of {@link Option.Group#TRANSLATOR}. */
public final class TranslatorOptions {
    private TranslatorOptions() {}

    public static MachineOptions from(Arguments arguments) {
        MachineOptions options = MachineOptions.DEFAULTS;
        for (Arguments.Setting setting : arguments.settings()) {
            options = switch (setting.option()) {
                case MODE -> options.withMode(mode(setting.value()));
                case CACHE_SIZE -> options.withCacheBytes(cacheBytes(setting.value()));
                case COMPILE_THRESHOLD -> options.withCompileThreshold(threshold(setting.value()));
                case NO_LINKING -> without(options, Optimization.LINKING);
                case NO_IBTC -> without(options, Optimization.IBTC);
                case NO_INLINING -> without(options, Optimization.INLINING);
                case NO_FAST_RETURNS -> without(options, Optimization.FAST_RETURNS);
                case NO_TRACES -> without(options, Optimization.TRACES);
                default -> options;
            };
        }
        return options;
    }

    private static Mode mode(String text) {
        for (Mode mode : Mode.values()) {
            if (mode.name().equalsIgnoreCase(text)) {
                return mode;
            }
        }
        throw Arguments.invalid(Option.MODE, text, "native or translated");
    }

    private static long cacheBytes(String text) {
        long bytes = size(text);
        if (bytes < MachineOptions.MIN_CACHE_BYTES || bytes > MachineOptions.MAX_CACHE_BYTES) {
            String range =
                    (MachineOptions.MIN_CACHE_BYTES >> 10) + "K to " + (MachineOptions.MAX_CACHE_BYTES >> 30) + "G";
            throw Arguments.invalid(Option.CACHE_SIZE, text, "a size from " + range);
        }
        return bytes;
    }

    private static int threshold(String text) {
        long runs = text.equalsIgnoreCase("never") ? MachineOptions.NEVER : number(text);
        if (runs < 0 || runs > MachineOptions.NEVER) {
            throw Arguments.invalid(Option.COMPILE_THRESHOLD, text, "a number of runs or 'never'");
        }
        return Math.max(1, (int) runs);
    }

    private static MachineOptions without(MachineOptions options, Optimization unwanted) {
        Set<Optimization> kept = EnumSet.noneOf(Optimization.class);
        kept.addAll(options.optimizations());
        kept.remove(unwanted);
        return options.withOptimizations(kept);
    }

    /** The bytes in a size such as {@code 4096}, {@code 32K} or {@code 8MiB}; negative if it is no size. */
    static long size(String text) {
        String upper = text.toUpperCase(Locale.ROOT);
        String units = "KMG";
        for (int i = 0; i < units.length(); i++) {
            int at = upper.indexOf(units.charAt(i));
            if (at >= 0 && Set.of("", "B", "IB").contains(upper.substring(at + 1))) {
                long count = number(upper.substring(0, at));
                return count != (int) count ? -1 : count * (1L << (10 * (i + 1)));
            }
        }
        return number(text);
    }

    private static long number(String text) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException e) {
            return -1;
        }
    }
}
