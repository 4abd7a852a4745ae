package io.tucket.formats.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Withdrawal;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.AvroFile;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.TextFile;
import io.tucket.formats.json.JsonMessages;
import io.tucket.formats.sort.RowSorter;
import io.tucket.formats.sort.Series;
import io.tucket.formats.table.SettledFiles;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.time.Times;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecordBase;

/** Reads Tucket's own records, from Avro containers and JSON Lines, into the sorter. */
final class RecordFiles {
    private final RowSorter sorter;
    private final ReadOptions options;
    private final Account account;
    private final List<Definition> definitions = new ArrayList<>();
    private final SortedMap<String, List<Withdrawals.Given>> withdrawals = new TreeMap<>();
    private final Map<String, List<Double>> missingMarks = new HashMap<>();
    private long untimedSlices;

    RecordFiles(RowSorter sorter, ReadOptions options, Account account) {
        this.sorter = sorter;
        this.options = options;
        this.account = account;
    }

    /** The definitions that were found in the files. */
    List<Definition> definitions() {
        return definitions;
    }

    /** The withdrawals that were found in the files, by network. */
    SortedMap<String, List<Withdrawals.Given>> withdrawals() {
        return withdrawals;
    }

    void readAvro(InputFile file) throws IOException {
        AvroFile.read(file, (record, number) -> addRecord(() -> record, file, number));
    }

    void readJson(TextFile text, String network) throws IOException {
        ZoneId zone = Times.zone(options.given(network).getZone());
        try (BufferedReader in = text.open()) {
            long number = 0;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                byte[] json = line.getBytes(UTF_8);
                number++;
                if (!line.isBlank()) {
                    addRecord(() -> JsonMessages.data(json, network, zone), text.file(), number);
                }
            }
        }
    }

    private void addRecord(Supplier<SpecificRecordBase> decoder, InputFile file, long line) {
        SpecificRecordBase record;
        try {
            record = checked(decoder.get());
        } catch (BadInput e) {
            account.rowRead();
            account.skip("unreadable record", () -> file.name() + ", line " + line + ": " + e.getMessage());
            return;
        }
        String network =
                requireNonNullElse(options.network(), Inbound.of(record).network());
        if (record instanceof Definition definition) {
            definition.setNetwork(network);
            definitions.add(definition);
        } else if (record instanceof Withdrawal withdrawal) {
            account.rowRead();
            withdrawals
                    .computeIfAbsent(network, _network -> new ArrayList<>())
                    .add(new Withdrawals.Given(
                            withdrawal.getWithdraw(), file.name(), line, sorter.position(file.name(), line)));
        } else if (record instanceof Reading reading) {
            account.rowRead();
            SortedMap<String, Double> values = new TreeMap<>(reading.getValues());
            Series series = Series.of(network, List.copyOf(reading.getLabels()), List.copyOf(values.keySet()));
            sorter.add(
                    series,
                    reading.getTime(),
                    missingAsNaN(network, values.values().stream().mapToDouble(Double::doubleValue)),
                    reading.getReplace() || options.revisions().replace(),
                    file.name(),
                    line);
        } else if (record instanceof Slice slice) {
            account.rowRead();
            float[] values = Numbers.floats(slice.getValues());
            Series series =
                    new Series(network, List.of(), List.of(), List.copyOf(slice.getShape()), slice.getTime() != null);
            sorter.add(
                    series,
                    series.timed() ? slice.getTime() : untimedSlices++,
                    missingAsNaN(network, IntStream.range(0, values.length).mapToDouble(cell -> values[cell])),
                    slice.getReplace() || options.revisions().replace(),
                    file.name(),
                    line);
        }
    }

    private double[] missingAsNaN(String network, DoubleStream values) {
        List<Double> marks = missingMarks.computeIfAbsent(
                network,
                name -> SettledFiles.missing(options.given(name), options.table()).stream()
                        .map(NumberText.POINT::parse)
                        .toList());
        return values.map(value -> !marks.isEmpty() && marks.contains(value) ? Double.NaN : value)
                .toArray();
    }

    private static SpecificRecordBase checked(SpecificRecordBase record) {
        if (record instanceof Query) {
            throw new BadInput("a query is not data; give it with --queries");
        }
        if (record instanceof Slice slice
                && (long) Limits.cells(Numbers.ints(slice.getShape())) * Float.BYTES
                        != slice.getValues().remaining()) {
            throw new BadInput("the slice's values do not fill its shape; in a file, a slice comes whole");
        }
        if (record.hasField("time") && record.get("time") instanceof Long time && !Times.inRange(time)) {
            throw new BadInput("the time " + time + " is outside the years 1 to 9999");
        }
        return record;
    }
}
