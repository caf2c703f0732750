package dev.tdb.bench.internal;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The tables of one benchmark, saved as {@code NAME.md} and {@code NAME.json}, and some of them as charts. */
public final class Report {
    private final String name;
    private final List<Table> tables = new ArrayList<>();
    private final Map<String, Table> charts = new LinkedHashMap<>();

    Report(String name) {
        this.name = name;
    }

    public Table table(String title, String... columns) {
        Table table = new Table(title, List.of(columns));
        tables.add(table);
        return table;
    }

    /** Also draws a table of ratios, whose first column holds the labels, in a file such as {@code speed.svg}. */
    public void chart(String fileName, Table table) {
        charts.put(fileName, table);
    }

    String text() {
        return tables.stream().map(Table::text).collect(Collectors.joining());
    }

    void save(Path folder) throws IOException {
        Files.createDirectories(folder);
        Files.writeString(folder.resolve(name + ".md"), text());
        for (Map.Entry<String, Table> chart : charts.entrySet()) {
            Files.writeString(folder.resolve(chart.getKey()), Chart.draw(chart.getValue()));
        }
        try (JsonGenerator json =
                new JsonFactory().createGenerator(folder.resolve(name + ".json").toFile(), JsonEncoding.UTF8)) {
            json.useDefaultPrettyPrinter().writeStartObject();
            json.writeNumberField("version", 1);
            json.writeStringField("benchmark", name);
            json.writeStringField("java", Runtime.version().toString());
            json.writeNumberField("processors", Runtime.getRuntime().availableProcessors());
            json.writeArrayFieldStart("tables");
            for (Table table : tables) {
                table.writeTo(json);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
    }
}
