package dev.tdb.cli.gdb;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Debuggers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GdbHabitsTest {
    private static final GdbHabits INSTALLED = new GdbHabits(Debuggers.INSTALLED);

    @Test
    void conditionsAreHandedOverInAnyRadixAndWithAnyConstant() {
        INSTALLED.conditionsAreHandedOver(Abi.SPARC64);
    }

    @Test
    void aListingThatIsNotUnderstoodIsLeftToGdb() {
        INSTALLED.aListingThatIsNotUnderstoodIsLeftToGdb(Abi.SPARC32);
    }

    @Test
    void bookmarksLeadToRealStops() {
        INSTALLED.movesInTimeAreStops(Abi.ALPHA);
    }

    @Test
    void anIdeHearsOfAMove() {
        INSTALLED.anIdeHearsOfAMove(Abi.SPARC32);
    }

    @Test
    void librariesAreFoundHoweverTheyWereLoaded(@TempDir Path folder) throws IOException {
        INSTALLED.librariesAreFound(Abi.SPARC64, folder);
    }

    @Tag("conformance")
    @Test
    void allOfItHoldsOnEveryAbi(@TempDir Path folder) throws IOException {
        checkAll(INSTALLED, folder);
    }

    @Tag("conformance")
    @ParameterizedTest
    @ValueSource(strings = {"trixie", "sid"})
    void allOfItHoldsWithTheGdbOf(String suite, @TempDir Path folder) throws IOException {
        checkAll(new GdbHabits(Debuggers.of(suite)), folder);
    }

    private static void checkAll(GdbHabits habits, Path folder) throws IOException {
        for (Abi abi : Abi.values()) {
            habits.conditionsAreHandedOver(abi);
            habits.aListingThatIsNotUnderstoodIsLeftToGdb(abi);
            habits.movesInTimeAreStops(abi);
            habits.anIdeHearsOfAMove(abi);
            habits.librariesAreFound(abi, Files.createDirectory(folder.resolve(abi.toString())));
        }
    }
}
