package dev.tdb.cli.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** The source tree, and its cache of things that are slow to make. */
public final class Checkout {
    /** Fills a new, empty folder. */
    public interface Maker {
        void make(Path folder) throws IOException;
    }

    private Checkout() {}

    /** The top of the tree: the property {@code tdb.root}, or the nearest folder above that has {@code bin/tdb}. */
    public static Path root() {
        String given = System.getProperty("tdb.root");
        Path folder = Path.of(given == null ? "" : given).toAbsolutePath();
        while (given == null && !Files.exists(folder.resolve("bin/tdb"))) {
            folder = folder.getParent();
            if (folder == null) {
                throw new IllegalStateException("not inside a checkout of tdb: set -Dtdb.root");
            }
        }
        return folder;
    }

    public static Path cache() {
        String given = System.getProperty("tdb.cache");
        return given == null ? root().resolve(".cache") : Path.of(given);
    }

    /** A folder of the cache, made on first use. It appears whole or not at all, whoever else is making it. */
    public static Path cached(String name, Maker maker) {
        Path folder = cache().resolve(name);
        if (Files.isDirectory(folder)) {
            return folder;
        }
        try {
            Path draft = Files.createTempDirectory(Files.createDirectories(folder.getParent()), "draft");
            try {
                maker.make(draft);
                publish(draft, folder);
            } finally {
                delete(draft);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return folder;
    }

    private static void publish(Path draft, Path folder) throws IOException {
        try {
            Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            if (!Files.isDirectory(folder)) {
                throw e;
            }
        }
    }

    /** Deletes a file or a whole tree, if it exists. */
    public static void delete(Path tree) {
        if (Files.notExists(tree)) {
            return;
        }
        try (Stream<Path> paths = Files.walk(tree)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A short name that changes when any of the parts does. */
    public static String digest(List<String> parts) {
        try {
            byte[] text = String.join("\0", parts).getBytes(StandardCharsets.UTF_8);
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text), 0, 8);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
