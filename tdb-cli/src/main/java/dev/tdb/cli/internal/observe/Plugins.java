package dev.tdb.cli.internal.observe;

import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.UserFiles;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Plugin;
import dev.tdb.sdt.internal.system.GuestProcess;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** The plug-ins of one {@code --plugin PATH[,ARGUMENT]}. */
final class Plugins {
    private final String name;
    private final List<Plugin> plugins = new ArrayList<>();

    private record LoadedProgram(GuestProcess process, String argument) implements Plugin.Program {
        @Override
        public Instrumentation instrumentation() {
            return process.machine().instrumentation();
        }

        @Override
        public OptionalLong addressOf(String symbol) {
            return process.addressOf(ByteStrings.fromText(symbol));
        }
    }

    /** Loads and starts them. */
    Plugins(String option, GuestProcess process) {
        String[] parts = option.split(",", 2);
        name = parts[0];
        Path path = UserFiles.path(name);
        if (!Files.isReadable(path)) {
            throw new Failure("plug-in " + name + ": no such jar or folder");
        }
        Plugin.Program program = new LoadedProgram(process, parts.length > 1 ? ByteStrings.toText(parts[1]) : "");
        try {
            // The loader stays open, since a plug-in may load a class at any time.
            ClassLoader loader = new URLClassLoader(new URL[] {path.toUri().toURL()}, Plugin.class.getClassLoader());
            ServiceLoader.load(Plugin.class, loader).forEach(plugins::add);
            plugins.forEach(plugin -> plugin.start(program));
        } catch (MalformedURLException | RuntimeException | ServiceConfigurationError | LinkageError e) {
            throw failure(e);
        }
        if (plugins.isEmpty()) {
            throw new Failure("plug-in " + name + ": it has no META-INF/services/" + Plugin.class.getName());
        }
    }

    void finish() {
        try {
            plugins.forEach(Plugin::finish);
        } catch (RuntimeException | LinkageError e) {
            throw failure(e);
        }
    }

    private Failure failure(Throwable cause) {
        String reason =
                cause instanceof IllegalArgumentException ? String.valueOf(cause.getMessage()) : cause.toString();
        return new Failure("plug-in " + name + ": " + ByteStrings.fromText(reason), cause);
    }
}
