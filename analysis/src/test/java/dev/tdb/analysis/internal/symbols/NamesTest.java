package dev.tdb.analysis.internal.symbols;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NamesTest {
    private static final String VECTOR = "std::vector<std::pair<long, long>, std::allocator<std::pair<long, long> > >";

    @Test
    void onlyALongNameLosesTheArgumentsOfItsTemplates() {
        assertThat(Names.brief("void swap<long>(long&, long&)")).isEqualTo("void swap<long>(long&, long&)");
        assertThat(Names.brief(VECTOR + "::swap(" + VECTOR + "&)"))
                .isEqualTo("std::vector<...>::swap(std::vector<...>&)");
    }

    @Test
    void anOperatorsSignIsNoBracket() {
        for (String sign : new String[] {"<", "<<", "->", ">="}) {
            String name = VECTOR + "::operator" + sign + "(int)";
            assertThat(Names.brief(name)).endsWith("::operator" + sign + "(int)");
        }
    }
}
