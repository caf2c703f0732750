package dev.tdb.sdt.internal.isa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecodeTableTest {
    private record Line(BitPattern pattern) implements DecodeTable.Row {}

    @Test
    void findsWhatALinearSearchFinds() {
        Random random = new Random(1);
        int[] formats = {0xfc000000, 0xfc000fe0, 0xfc00ffe0, 0xffffffff, 0xfc00c000};
        List<Line> lines = new ArrayList<>();
        while (lines.size() < 300) {
            int mask = formats[random.nextInt(formats.length)];
            BitPattern pattern = new BitPattern(mask, random.nextInt() & mask);
            if (lines.stream().noneMatch(line -> line.pattern().overlaps(pattern))) {
                lines.add(new Line(pattern));
            }
        }
        DecodeTable<Line> table = new DecodeTable<>(lines);

        assertThat(table.overlaps()).isEmpty();
        for (Line line : lines) {
            assertThat(table.decode(line.pattern().fill(random.nextInt()))).isSameAs(line);
            int word = random.nextInt();
            assertThat(table.decode(word))
                    .isSameAs(lines.stream()
                            .filter(other -> other.pattern().matches(word))
                            .findFirst()
                            .orElse(null));
        }
    }

    @Test
    void reportsOverlappingRows() {
        Line general = new Line(BitPattern.parse("00 ddddd 100 iiiiiiiiiiiiiiiiiiiiii"));
        Line special = new Line(BitPattern.parse("00 00000 100 0000000000000000000000"));

        assertThat(new DecodeTable<>(List.of(general, special)).overlaps()).hasSize(1);
    }

    @Test
    void refusesAPatternOfTheWrongLength() {
        assertThatIllegalArgumentException().isThrownBy(() -> BitPattern.parse("01 xx"));
    }
}
