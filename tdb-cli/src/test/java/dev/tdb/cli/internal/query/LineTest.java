package dev.tdb.cli.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class LineTest {
    @Test
    void givesOutWholeLinesOfAnyLength() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Line line = new Line(out);
        StringBuilder expected = new StringBuilder();
        for (int length = 1; length < 1 << 20; length *= 3) {
            String name = "é".repeat(length);
            line.add(Line.piece(name), Long.MIN_VALUE).add(Line.piece(","), length);
            assertThat(out.toString(StandardCharsets.UTF_8))
                    .matches(written -> written.isEmpty() || written.endsWith("\n"));
            line.end(Line.piece("\n"));
            expected.append(name)
                    .append(Long.MIN_VALUE)
                    .append(',')
                    .append(length)
                    .append('\n');
        }
        line.flush();
        assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo(expected.toString());
    }
}
