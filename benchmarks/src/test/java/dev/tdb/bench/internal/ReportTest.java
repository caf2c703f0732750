package dev.tdb.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class ReportTest {
    @TempDir
    Path folder;

    @Test
    void aTableIsSavedAsTextJsonAndChart() throws Exception {
        save();
        assertThat(folder.resolve("trial.md")).hasContent("""
                ## Ratios

                | program | alpha |
                | ------- | ----: |
                | a<b&c   |  0.50 |

                """);
        assertThat(folder.resolve("trial.json")).content().contains("\"program\" : \"a<b&c\"", "\"alpha\" : 0.5");
        Document chart = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("trial.svg").toFile());
        assertThat(chart.getDocumentElement().getTextContent()).contains("Ratios", "a<b&c", "0.50");
    }

    private void save() throws IOException {
        Report report = new Report("trial");
        Table table = report.table("Ratios", "program", "alpha");
        table.row("a<b&c", 0.5);
        report.chart("trial.svg", table);
        report.save(folder);
    }

    @Test
    void figuresAreMediansAndGeometricMeans() {
        assertThat(Sample.median(Stream.of(9.0, 1.0, 2.0).map(Sample::ofSeconds).toList())
                        .seconds())
                .isEqualTo(2);
        assertThat(Sample.median(Stream.of(9.0, 1.0, 2.0, 4.0)
                                .map(Sample::ofSeconds)
                                .toList())
                        .seconds())
                .isEqualTo(3);
        assertThat(Race.geometricMean(List.of(0.25, 4.0))).isEqualTo(1);
    }
}
