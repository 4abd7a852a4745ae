package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Small made-up files in the layouts of public exports, each with the right value of every cell. With its flags, a file
 * must give those. With the flags of a first try, it must give them too, or else name the flag that is missing.
 */
class LayoutFilesTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path scratch;

    static List<Path> cases() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("src/test/resources/layouts"))) {
            return folders.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyCellIsRight(Path folder) throws IOException {
        JsonNode expected = JSON.readTree(folder.resolve("expected.json").toFile());
        JsonNode firstTry = expected.path("firstTry");
        JsonNode got = JSON.readTree(run(folder, expected.has("flags") ? expected : firstTry)
                        .ok()
                        .out())
                .get("readings");
        List<Double> values = numbers(got.at("/values/values"));
        List<Double> observed = numbers(got.at("/observed/values"));
        for (int cell = 0; cell < values.size(); cell++) {
            values.set(cell, observed.get(cell) > 0 ? values.get(cell) : Double.NaN);
        }
        Map<String, Double> cells = byName(got, values);
        Map<String, Double> right = byName(expected, numbers(expected.get("values")));
        assertThat(cells.keySet()).isEqualTo(right.keySet());
        right.forEach((cell, value) -> assertThat(cells.get(cell))
                .as(cell)
                .isCloseTo(value, within(Double.isNaN(value) ? 0 : 1e-3 + 1e-6 * Math.abs(value))));
        if (expected.has("firstTry")) {
            assertThat(run(folder, firstTry).err())
                    .contains(firstTry.get("orSays").asText());
        }
    }

    private Ran run(Path folder, JsonNode withFlags) throws IOException {
        Path queries = Files.writeString(scratch.resolve("queries.jsonl"), "{\"kind\": \"readings\"}");
        List<Object> arguments = new ArrayList<>(List.of("run", "--queries", queries));
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file -> !file.endsWith("expected.json")).sorted().forEach(arguments::add);
        }
        withFlags.get("flags").forEach(flag -> arguments.add(flag.asText()));
        return Ran.tucket(arguments.toArray());
    }

    private static List<Double> numbers(JsonNode nested) {
        List<Double> numbers = new ArrayList<>();
        nested.forEach(each -> numbers.addAll(each.isArray() ? numbers(each) : List.of(each.asDouble(Double.NaN))));
        return numbers;
    }

    /** The values under their time and labels. */
    private static Map<String, Double> byName(JsonNode axes, List<Double> values) {
        List<String> names = new ArrayList<>();
        for (JsonNode time : axes.get("times")) {
            names.add(OffsetDateTime.parse(time.asText()).toInstant().toString());
        }
        for (JsonNode mode : axes.get("labels")) {
            List<String> longer = new ArrayList<>();
            names.forEach(name -> mode.forEach(label -> longer.add(name + " " + label)));
            names = longer;
        }
        assertThat(values).hasSameSizeAs(names);
        Map<String, Double> cells = new TreeMap<>();
        for (String name : names) {
            cells.put(name, values.get(cells.size()));
        }
        return cells;
    }
}
