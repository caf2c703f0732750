package dev.tdb.cli.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GeneratorTest {
    private static final List<Abi> ABIS = List.of(Abi.values());
    private static final List<GdbVersion> GDBS = List.of(GdbVersion.SYSTEM, new GdbVersion("other", "other-gdb"));

    private static Stream<Session> sessions(int count) {
        return LongStream.range(0, count).mapToObj(seed -> Session.of(seed, ABIS, GDBS));
    }

    private static <T> Stream<T> actions(Stream<Session> sessions, Class<T> kind) {
        return sessions.flatMap(session -> session.actions().stream())
                .filter(kind::isInstance)
                .map(kind::cast);
    }

    @Test
    void aSeedGivesTheSameSessionWhateverIsOnOffer() {
        assertThat(sessions(50)).allSatisfy(session -> {
            Session.Setting setting = session.setting();
            assertThat(Session.of(session.seed(), List.of(setting.abi()), List.of(setting.gdb())))
                    .isEqualTo(session);
        });
        assertThat(sessions(50).map(Session::actions)).doesNotHaveDuplicates();
    }

    @Test
    void everyProgramMeetsEverySetting() {
        assertThat(sessions(4000)
                        .map(session -> List.of(session.program(), session.setting()))
                        .distinct())
                .hasSize(Program.values().length * ABIS.size() * GDBS.size() * 2);
    }

    @Test
    void everyActionAndMotionOccurs() {
        assertThat(actions(sessions(100), Action.class)
                        .<Class<?>>map(Action::getClass)
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(Stream.of(Action.class.getDeclaredClasses())
                        .filter(Class::isRecord)
                        .toList());
        assertThat(Stream.concat(
                        actions(sessions(100), Action.Go.class).map(Action.Go::motion),
                        actions(sessions(100), Action.RunTo.class).map(Action.RunTo::motion)))
                .contains(Motion.values());
    }

    @Test
    void aConditionNamesAnArgumentOnlyWhereThereIsOne() {
        assertThat(actions(sessions(200), Action.Break.class)
                        .filter(point -> point.condition().variable().equals("n")))
                .isNotEmpty()
                .allMatch(point -> point.where().hasN());
    }

    @Test
    void statementsAreTheLinesThatStartOnce() {
        String source = """
                struct pair {
                    int low;
                };
                int sum(int n)
                {
                    for (int i = 0; i < n; i++) {
                        if (i == 3) {
                            break;
                        }
                        total += i;
                    }
                }
                int main(void)
                {
                    return sum(5);
                }""";
        assertThat(Statement.of("a.c", source.lines().toList()))
                .containsExactly(
                        new Statement("a.c", 7, false, true),
                        new Statement("a.c", 10, false, true),
                        new Statement("a.c", 15, true, false));
    }
}
