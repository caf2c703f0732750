package dev.tdb.cli.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShrinkerTest {
    private static final List<Integer> MANY = IntStream.range(0, 100).boxed().toList();

    @Test
    void keepsOnlyWhatTheFailureNeedsInItsOrder() {
        assertThat(Shrinker.shrink(MANY, list -> list.containsAll(List.of(97, 3, 50))))
                .containsExactly(3, 50, 97);
    }

    @Test
    void aFailureThatNeedsNothingShrinksToNothing() {
        assertThat(Shrinker.shrink(MANY, list -> true)).isEmpty();
    }

    @Test
    void aFailureThatNeedsAllKeepsAll() {
        assertThat(Shrinker.shrink(MANY, list -> list.size() == MANY.size())).isEqualTo(MANY);
    }

    @Test
    void goesOverItAgainWhenOneCutAllowsAnother() {
        List<Integer> shrunken =
                Shrinker.shrink(List.of(0, 1, 2), list -> list.contains(1) && (list.contains(2) || !list.contains(0)));
        assertThat(shrunken).containsExactly(1);
    }

    @Test
    void cutsLargePiecesFirst() {
        AtomicInteger tries = new AtomicInteger();
        Shrinker.shrink(MANY, list -> tries.incrementAndGet() > 0 && list.contains(42));
        assertThat(tries.get()).isLessThan(25);
    }
}
