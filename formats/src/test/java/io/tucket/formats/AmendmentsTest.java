package io.tucket.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.DataMessage;
import io.tucket.avro.Definition;
import io.tucket.avro.Reading;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.formats.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rows are sorted by time, and yet corrections and withdrawals take effect in the input's order. */
class AmendmentsTest {
    private static final long HOUR = 3_600_000;
    private static final List<String> STATIONS = List.of("a", "b");
    private static final List<String> FEATURES = List.of("x", "y");

    @TempDir
    Path folder;

    private List<Definition> known = List.of();

    @BeforeEach
    void defineANetwork() throws IOException {
        known = Read.of(folder, "time,station,x,y\n1970-01-01 00:00,a,1,2\n1970-01-01 00:00,b,3,4\n", "step=1h")
                .definitions();
    }

    private static Reading reading(long time, double x, boolean replace) {
        return new Reading("n", time, List.of("a"), Map.of("x", x), replace);
    }

    private static Withdrawal withdrawal(String from) {
        return new Withdrawal("n", new WithdrawnCells(from, null, null));
    }

    private static String lines(List<? extends SpecificRecordBase> records) {
        return records.stream()
                .map(record -> new String(Json.bytes(record), UTF_8) + "\n")
                .collect(Collectors.joining());
    }

    private Read read(SpecificRecordBase... records) throws IOException {
        return Read.after(folder, known, List.of(lines(List.of(records))));
    }

    /** What a history holds after records have arrived in their order. */
    private record History(Set<Long> steps, Map<Cell, Set<Sample>> cells) {
        record Cell(long step, String station, String feature) {}

        record Sample(long time, double value) {}

        static History of(List<SpecificRecordBase> records) {
            History history = new History(new HashSet<>(), new HashMap<>());
            Map<Cell, Set<Sample>> replacing = new HashMap<>();
            for (SpecificRecordBase record : records) {
                if (record instanceof Reading reading) {
                    history.steps.add(reading.getTime() / HOUR);
                    reading.getValues().forEach((feature, value) -> {
                        Cell cell = new Cell(
                                reading.getTime() / HOUR, reading.getLabels().get(0), feature);
                        Sample sample = new Sample(reading.getTime(), value);
                        if (reading.getReplace()) {
                            Set<Sample> samples = replacing.computeIfAbsent(cell, _cell -> new HashSet<>());
                            samples.removeIf(other -> other.time() == sample.time());
                            samples.add(sample);
                            history.cells.put(cell, new HashSet<>(samples));
                        } else {
                            history.cells
                                    .computeIfAbsent(cell, _cell -> new HashSet<>())
                                    .add(sample);
                        }
                    });
                } else {
                    WithdrawnCells range = ((Withdrawal) record).getWithdraw();
                    long step = Instant.parse(range.getFrom()).toEpochMilli() / HOUR;
                    Map<String, List<String>> select = range.getSelect() == null ? Map.of() : range.getSelect();
                    history.steps.removeIf(each -> each == step && select.isEmpty());
                    for (Map<Cell, Set<Sample>> each : List.of(history.cells, replacing)) {
                        each.keySet()
                                .removeIf(cell -> cell.step() == step
                                        && select.getOrDefault("station", STATIONS)
                                                .contains(cell.station())
                                        && select.getOrDefault("feature", FEATURES)
                                                .contains(cell.feature()));
                    }
                }
            }
            return history;
        }
    }

    private static SpecificRecordBase randomRecord(Random random, double replaceShare) {
        long start = random.nextInt(3) * HOUR;
        Map<String, List<String>> select = new HashMap<>();
        Map<String, Double> values = new HashMap<>();
        if (random.nextInt(6) == 0) {
            Map.of("station", STATIONS, "feature", FEATURES).entrySet().stream()
                    .sorted(Map.Entry.comparingByKey())
                    .filter(_mode -> random.nextBoolean())
                    .forEach(mode ->
                            select.put(mode.getKey(), List.of(mode.getValue().get(random.nextInt(2)))));
            return new Withdrawal(
                    "n",
                    new WithdrawnCells(
                            Instant.ofEpochMilli(start).toString(),
                            Instant.ofEpochMilli(start + 1).toString(),
                            select.isEmpty() ? null : select));
        }
        IntStream.range(0, 2).forEach(_each -> values.put(FEATURES.get(random.nextInt(2)), (double) random.nextInt(2)));
        return new Reading(
                "n",
                start + random.nextInt(2) * HOUR / 2,
                List.of(STATIONS.get(random.nextInt(2))),
                values,
                random.nextDouble() < replaceShare);
    }

    @Test
    void anyRecordsEndAsInTheOrderOfTheInput() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            double replaceShare = seed % 3 / 2.0;
            List<SpecificRecordBase> records = new ArrayList<>();
            IntStream.range(0, 40).forEach(_each -> records.add(randomRecord(random, replaceShare)));
            Read read =
                    Read.after(folder, known, List.of(lines(records.subList(0, 25)), lines(records.subList(25, 40))));
            assertThat(History.of(read.records())).as("seed " + seed).isEqualTo(History.of(records));
            assertThat(read.messages()).contains("40 read", "0 skipped, 0 refused");
        }
    }

    @Test
    void aValueThatComesBackIsNoRepeat() throws IOException {
        assertThat(read(reading(0, 1, true), reading(0, 2, true), reading(0, 1, true))
                        .rows())
                .containsExactly("1970-01-01T00:00:00Z [a] [1.0] replace");
        assertThat(read(reading(0, 1, false), withdrawal("1970-01-01"), reading(0, 1, false))
                        .rows())
                .containsExactly("withdraw from 1970-01-01", "1970-01-01T00:00:00Z [a] [1.0]");
        assertThat(read(reading(0, 1, true), reading(0, 1, true), reading(0, 5, false), reading(0, 5, false))
                        .messages())
                .contains("4 read, 2 usable, 2 repeated");
    }

    @Test
    void tablesAndRecordsTakeEffectInTheOrderOfTheirFiles() throws IOException {
        String table = "time,station,x,y\n1970-01-01 00:00,a,7,8\n";
        String withdrawal = lines(List.of(withdrawal("1970-01-01")));
        assertThat(Read.after(folder, known, List.of(table, withdrawal)).rows())
                .containsExactly("withdraw from 1970-01-01");
        List<String> kept = List.of("withdraw from 1970-01-01", "1970-01-01T00:00:00Z [a] [7.0, 8.0]");
        assertThat(Read.after(folder, known, List.of(withdrawal, table)).rows()).isEqualTo(kept);

        Read flagged = Read.after(folder, known, List.of(table), "withdraw-from=1970-01-01");
        assertThat(flagged.rows()).isEqualTo(kept);
        assertThat(flagged.messages()).contains("2 read");
        assertThat(flagged.definition().getRevise()).isEqualTo("all");
    }

    @Test
    void aReplacingFileLeavesTheColumnsThatItLacks() throws IOException {
        Read read = Read.after(
                folder,
                known,
                List.of("time,station,x\n1970-01-01 00:00,a,7\n", "time,station,y\n1970-01-01 00:00,b,\n"),
                "replace");
        assertThat(read.records())
                .containsExactly(
                        reading(0, 7, true), new Reading("n", 0L, List.of("b"), Map.of("y", Double.NaN), true));
    }

    @Test
    void slicesAreReplacedAndWithdrawnFromToo() throws IOException {
        String slice = "{\"time\": %d, \"shape\": [2, 2], \"values\": [1, 2, 3, %d], \"replace\": true}\n";
        String withdrawal = "{\"withdraw\": {\"select\": {\"station\": [\"a\"], \"feature\": [\"y\"]}}}\n";
        assertThat(Read.after(folder, known, List.of(slice.formatted(0, 4) + slice.formatted(0, 5) + withdrawal))
                        .rows())
                .containsExactly("withdraw from null", "[1.0, NaN, 3.0, 5.0] replace");
    }

    @Test
    void whatIsReplacedOrWithdrawnStaysOutOfTheScaling() throws IOException {
        Read read = Read.of(
                folder,
                lines(List.of(
                        reading(0, 70, false),
                        reading(HOUR, 3, false),
                        reading(2 * HOUR, 90, false),
                        reading(0, 1, true),
                        reading(0, 50, false),
                        withdrawal("1970-01-01T02:00"))));
        assertThat(read.definition().getScaling().getOffset()).containsExactly(2.0);
        assertThat(read.messages()).contains("a later record of the input replaces or withdraws: 2");
    }

    @Test
    void anAvroFileHoldsBothKinds() throws IOException {
        List<SpecificRecordBase> records = List.of(withdrawal("1970-01-01"), reading(0, 1, true));
        ByteArrayOutputStream avro = new ByteArrayOutputStream();
        try (DataFileWriter<DataMessage> out = new DataFileWriter<>(new SpecificDatumWriter<>(DataMessage.class))
                .create(DataMessage.getClassSchema(), avro)) {
            for (SpecificRecordBase record : records) {
                out.append(new DataMessage(record));
            }
        }
        assertThat(Read.of(folder, avro.toByteArray()).records()).isEqualTo(records);
    }

    @Test
    void withdrawalsAloneInventNoDefinition() throws IOException {
        assertThat(read(withdrawal("1970-01-01")).definitions()).isEqualTo(known);
        Read unknown = Read.of(folder, lines(List.of(withdrawal("1970-01-01"))));
        assertThat(unknown.definition().getModes()).isEmpty();
        assertThat(unknown.messages()).contains("1 read, 1 usable");
    }

    @Test
    void aWithdrawalThatDoesNotFitIsRefusedWithItsCause() {
        Map.of(
                        "",
                        "needs a start, an end or labels",
                        "\"from\": \"1970-01-01T00:10\", \"to\": \"1970-01-01T01:00\"",
                        "no step of 1h starts",
                        "\"from\": \"soon\"",
                        "'soon' is not a time",
                        "\"from\": \"1970-02-01\", \"to\": \"1970-02-01\"",
                        "must end after it starts",
                        "\"select\": {\"site\": [\"a\"]}",
                        "no mode 'site'; its modes are station, feature",
                        "\"select\": {\"station\": [\"c\"]}",
                        "has no label 'c'")
                .forEach((fields, cause) -> assertThatThrownBy(
                                () -> Read.after(folder, known, List.of("{\"withdraw\": {" + fields + "}}")))
                        .hasMessageContainingAll("line 1", cause));
    }
}
