package dev.tdb.cli.internal.qemu;

import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.loader.Abis;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;

/** The models that {@code -cpu} may name. tdb has one processor for each ABI, which runs what any of them does. */
final class ProcessorModels {
    private ProcessorModels() {}

    /** Those for a command such as {@code tdb-alpha}, or all for {@code tdb} itself. */
    static Set<String> of(String command) {
        Set<String> models = new LinkedHashSet<>();
        for (LinuxAbi abi : Abis.installed()) {
            if (!command.contains("-") || command.contains("-".concat(abi.isa().name()))) {
                models.addAll(abi.isa().processorModels());
            }
        }
        return models;
    }

    static boolean includes(String command, String model) {
        for (String known : of(command)) {
            if (plain(known).equals(plain(model))) {
                return true;
            }
        }
        return false;
    }

    /** qemu's releases differ in these spellings, and some list a model by the name of its type, {@code x-isa-cpu}. */
    private static String plain(String model) {
        String name = model.toLowerCase(Locale.ROOT).replace(' ', '-').replace("+", "-plus");
        int suffix = name.endsWith("-cpu") ? name.lastIndexOf('-', name.lastIndexOf('-') - 1) : -1;
        return suffix < 0 ? name : name.substring(0, suffix);
    }
}
