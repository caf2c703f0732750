package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Guest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The programs under {@code guests/sessions}, and how each is built: by default dynamically, at -O0. */
enum Program {
    LOOPS("loops.c", Trait.STATIC),
    RECURSION("recursion.c", Trait.RECURSIVE),
    RECURSION_O2("recursion.c", Trait.RECURSIVE, Trait.OPTIMISED),
    TAILS_O2("tails.c", Trait.OPTIMISED),
    CALLBACKS("callbacks.c"),
    CALLBACKS_O2("callbacks.c", Trait.STATIC, Trait.OPTIMISED),
    STRINGS("strings.c"),
    STRINGS_STATIC("strings.c", Trait.STATIC),
    FRAMES("frames.c"),
    CLIENT("client.c", Trait.LIBRARY),
    JUMPS("jumps.c", Trait.RECURSIVE, Trait.LEAPS),
    JUMPS_STATIC("jumps.c", Trait.RECURSIVE, Trait.STATIC, Trait.LEAPS),
    EXCEPTIONS("exceptions.cpp", Trait.LEAPS),
    COROUTINES("coroutines.c", Trait.LEAPS, Trait.MANY_STACKS),
    SIGNALS("signals.c", Trait.SIGNALS),
    THREADS("threads.c", Trait.THREADS, Trait.MANY_STACKS);

    enum Trait {
        STATIC,
        OPTIMISED,
        /** A function calls itself. */
        RECURSIVE,
        /** It is linked with {@code library.c}. */
        LIBRARY,
        /** Functions are left in other ways than by returning. */
        LEAPS,
        /** Not every backtrace has {@code main}. */
        MANY_STACKS,
        SIGNALS,
        THREADS
    }

    private static final String LIBRARY_SOURCE = "library.c";

    private final String source;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Trait> traits;

    Program(String source, Trait... traits) {
        this.source = source;
        this.traits = List.of(traits);
    }

    boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Whether every build of it visits the same statements in the same order. */
    boolean isPredictable() {
        return !is(Trait.OPTIMISED) && !is(Trait.THREADS);
    }

    /** The names of its source files, that of {@code main} last. */
    List<String> files() {
        return is(Trait.LIBRARY) ? List.of(LIBRARY_SOURCE, source) : List.of(source);
    }

    List<Statement> statements() {
        return files().stream()
                .flatMap(file -> Statement.of(file, lines(file)).stream())
                .toList();
    }

    boolean isAtOpeningBrace(Frame frame) {
        return frame.isOwn() && lines(frame.file()).get(frame.line() - 1).equals("{");
    }

    private static List<String> lines(String file) {
        try {
            return Files.readAllLines(Guest.resource("sessions/" + file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The program, then its library if it has one. */
    List<Path> build(Abi abi) {
        List<Path> libraries = libraries().map(guest -> guest.build(abi)).toList();
        return Stream.concat(Stream.of(recipe(libraries).build(abi)), libraries.stream())
                .toList();
    }

    Path buildForHost() {
        return recipe(libraries().map(Guest::buildForHost).toList()).buildForHost();
    }

    private Stream<Guest> libraries() {
        return is(Trait.LIBRARY)
                ? Stream.of(Guest.of("sessions/" + LIBRARY_SOURCE).dynamic().with("-shared", "-fPIC"))
                : Stream.empty();
    }

    private Guest recipe(List<Path> libraries) {
        Guest guest = Guest.of("sessions/" + source)
                .with(is(Trait.OPTIMISED) ? "-O2" : "-O0")
                .with(libraries.stream().map(Path::toString).toArray(String[]::new));
        return is(Trait.STATIC) ? guest : guest.dynamic();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
