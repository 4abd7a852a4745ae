package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Origin;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.formats.input.Account;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.Row;
import io.tucket.formats.sort.Series;
import io.tucket.formats.sort.SortedRows;
import io.tucket.formats.text.Names;
import io.tucket.protocol.Axes;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecordBase;

/** A network whose input is sorted rows. Its readings keep their labels, and the engine finds their cells. */
final class RowData implements NetworkData {
    private final SortedRows rows;
    private final Definition definition;
    private final int[] shape;
    /** The series that fit the definition. */
    private final IdentityHashMap<Series, Mapping> mappings = new IdentityHashMap<>();

    private final long records;
    private final boolean replace;

    /**
     * Maps a series of readings onto the definition. Both parts are empty for a series of slices.
     *
     * @param features the series' features, as the definition spells them
     * @param cells each feature's cell in the slice; only the statistics use these
     */
    private record Mapping(List<String> features, int[] cells) {}

    RowData(
            String network,
            List<Series> series,
            SortedRows rows,
            ModeNames names,
            ReadOptions options,
            Account account,
            MissingMarks marks)
            throws IOException {
        this.rows = rows;
        replace = options.revisions().replace();
        definition = options.given(network);
        boolean scale = options.wantsScaling(definition, !series.get(0).isSlice());
        if (definition.getModes().isEmpty()) {
            definition.setModes(ModeFinder.modes(series, names));
            definition.setValue(names.value());
            options.rules().applyTo(definition);
        } else {
            ModeFinder.check(definition, series, names);
        }
        shape = Records.shape(definition);
        Axes axes = new Axes(definition);
        if (definition.getStep() == null && series.get(0).timed()) {
            StepFinder steps = new StepFinder(Times.zone(definition.getZone()));
            rows.forEach(network, steps::add);
            steps.define(definition);
            account.decided(
                    "network " + Text.quote(network),
                    new TreeMap<>(Map.of("--step", definition.getStep(), "--zone", definition.getZone())));
        }
        series.forEach(each -> mapping(each, axes).ifPresent(mapping -> mappings.put(each, mapping)));
        CellStatistics statistics = CellStatistics.of(definition, scale);
        records = count(statistics, account, marks);
        statistics.report(network, account);
        if (scale) {
            definition.setScaling(StandardScaling.of(
                    definition,
                    statistics,
                    again -> count(again, new Account(_message -> {}), new MissingMarks()),
                    account));
        }
    }

    private Optional<Mapping> mapping(Series series, Axes axes) {
        if (series.isSlice()) {
            return series.sliceShape().equals(Numbers.list(shape))
                    ? Optional.of(new Mapping(List.of(), new int[0]))
                    : Optional.empty();
        }
        List<String> features = series.features().stream()
                .map(name -> spelledAsDefined(name, axes))
                .toList();
        try {
            return Optional.of(new Mapping(features, axes.cellsOf(series.labels(), features)));
        } catch (Refusal notDefined) {
            return Optional.empty();
        }
    }

    /**
     * Returns a feature's name as the definition spells it. Column names match in any case, but a long table's features
     * are labels, which must match exactly.
     */
    private String spelledAsDefined(String name, Axes axes) {
        int last = shape.length - 1;
        if (axes.row(last, name) >= 0 || definition.getValue() != null) {
            return name;
        }
        List<String> defined = Records.labels(definition.getModes().get(last));
        int found = Names.find(defined, name);
        return found < 0 ? name : defined.get(found);
    }

    /** Passes the rows that fit the definition to the statistics, and returns their number. */
    private long count(CellStatistics statistics, Account account, MissingMarks marks) throws IOException {
        long[] used = {0};
        StepMeans means = new StepMeans(Limits.cells(shape), statistics);
        Optional<StepClock> clock = StepClock.of(definition);
        rows.forEach(definition.getNetwork(), row -> {
            Mapping mapping = mappings.get(row.series());
            if (mapping == null) {
                account.skip(
                        "not in the definition",
                        () -> row.where() + ": "
                                + (row.series().isSlice()
                                        ? "the shape " + row.series().sliceShape()
                                        : "the labels "
                                                + Text.quote(String.join(
                                                        ",", row.series().labels())) + " with "
                                                + Text.quote(String.join(
                                                        ",", row.series().features()))));
                return;
            }
            used[0]++;
            means.moveTo(row.series().timed() && clock.isPresent() ? clock.get().stepOf(row.time()) : row.time());
            if (row.series().isSlice()) {
                means.addSlice(row.values());
            }
            for (int i = 0; i < mapping.cells().length; i++) {
                if (means.addReading(mapping.cells()[i], row.values()[i])) {
                    marks.add(row.values()[i]);
                }
            }
        });
        means.close();
        account.note("values averaged with another in their cell and step", means.averaged());
        return used[0];
    }

    @Override
    public Definition definition() {
        return definition;
    }

    @Override
    public long records() {
        return records;
    }

    @Override
    public void replay(Consumer<Inbound> out) throws IOException {
        rows.forEach(definition.getNetwork(), row -> {
            Mapping mapping = mappings.get(row.series());
            if (mapping != null) {
                out.accept(
                        Inbound.of(record(row, mapping), new Origin(null, null, null, row.file(), row.line()), null));
            }
        });
    }

    private SpecificRecordBase record(Row row, Mapping mapping) {
        if (row.series().isSlice()) {
            Slice slice = Records.slice(
                    definition.getNetwork(),
                    row.series().timed() ? row.time() : null,
                    shape,
                    Numbers.narrow(row.values()));
            slice.setReplace(replace);
            return slice;
        }
        Map<String, Double> values = new LinkedHashMap<>();
        for (int i = 0; i < row.values().length; i++) {
            values.put(mapping.features().get(i), row.values()[i]);
        }
        return new Reading(definition.getNetwork(), row.time(), row.series().labels(), values, replace);
    }
}
