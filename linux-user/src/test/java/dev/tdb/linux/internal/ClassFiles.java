package dev.tdb.linux.internal;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The compiled classes of this module. */
public final class ClassFiles {
    private ClassFiles() {}

    public static List<Path> all() {
        try (Stream<Path> files = Files.walk(Path.of(
                Linux.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
            return files.filter(file -> file.toString().endsWith(".class"))
                    .sorted()
                    .toList();
        } catch (IOException | URISyntaxException e) {
            throw new AssertionError(e);
        }
    }

    public static Class<?> load(Path file) {
        try {
            String name =
                    ClassFile.of().parse(file).thisClass().asInternalName().replace('/', '.');
            return Class.forName(name, false, Linux.class.getClassLoader());
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }
}
