package dev.tdb.cli.testkit;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The guest ABIs, with the Debian tools that build and run their programs. */
public enum Abi {
    SPARC64("sparc64-linux-gnu", "qemu-sparc64", List.of()),
    SPARC32("sparc64-linux-gnu", "qemu-sparc32plus", List.of("-m32")),
    ALPHA("alpha-linux-gnu", "qemu-alpha", List.of());

    private final String triple;
    private final String qemu;
    private final List<String> flags;

    Abi(String triple, String qemu, List<String> flags) {
        this.triple = triple;
        this.qemu = qemu;
        this.flags = flags;
    }

    public static Abi named(String name) {
        return Stream.of(values())
                .filter(abi -> abi.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no ABI is named " + name));
    }

    /** The name of a cross tool, such as {@code gcc}, {@code nm} or {@code objdump}. */
    public String tool(String name) {
        return triple + "-" + name;
    }

    /** What the compiler needs to produce this ABI. */
    public List<String> compilerFlags(boolean isStatic) {
        // Relaxation breaks static programs: they fault in __ctype_init, under qemu too.
        return this == ALPHA && isStatic ? List.of("-Wl,--no-relax") : flags;
    }

    public String qemu() {
        return qemu;
    }

    public Path sysroot() {
        return Path.of("/usr", triple);
    }

    /** The folder that holds the loader and the C library. */
    public Path libraries() {
        return sysroot().resolve(this == SPARC32 ? "lib32" : "lib");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
