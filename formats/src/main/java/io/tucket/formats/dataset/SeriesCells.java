package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.Row;
import io.tucket.formats.sort.Series;
import io.tucket.formats.table.NoDataMarks;
import io.tucket.formats.text.Names;
import io.tucket.protocol.Axes;
import io.tucket.protocol.GrowthRules;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the cells of each series in a definition, or the reason why it has none. */
final class SeriesCells {
    private static final String WRONG_SHAPE = "another shape than its network's; give it another --network";

    private sealed interface Outcome {}

    private record Cells(String[] features, boolean distinct, int[] cells, List<Mark> marks) implements Outcome {}

    /** A number that means no data at this place among a row's values. */
    private record Mark(int place, double number) {}

    private record Misfit(String reason, String detail) implements Outcome {}

    private final Definition definition;
    private final NoDataMarks marks;
    private final int[] shape;
    private final Outcome[] outcomes;

    SeriesCells(Definition definition, List<Series> all, ModeNames names, NoDataMarks marks) {
        this.definition = definition;
        this.marks = marks;
        shape = Records.shape(definition);
        Axes axes = new Axes(definition);
        outcomes = new Outcome[all.size()];
        for (int at = 0; at < outcomes.length; at++) {
            Series series = all.get(at);
            outcomes[at] = series.isSlice()
                    ? ofSlices(series)
                    : ofReadings(series, axes, names.featuresAreColumns(definition));
        }
    }

    private Outcome ofSlices(Series series) {
        int[] slice = Numbers.ints(series.sliceShape());
        return ModeGrowth.takes(definition, slice)
                ? new Cells(new String[0], true, ModeGrowth.cellsOf(slice, shape), marksOfSlices(slice))
                : new Misfit(
                        "slices of another shape than their network's" + ModeGrowth.advice(definition, slice),
                        Limits.text(slice) + ", not " + Limits.text(shape));
    }

    private Outcome ofReadings(Series series, Axes axes, boolean anyCase) {
        List<String> features = series.features().stream()
                .map(name -> anyCase ? spelledAsDefined(name, axes) : name)
                .toList();
        int last = shape.length - 1;
        if (series.labels().size() != last) {
            return new Misfit(WRONG_SHAPE, series.labels().size() + " labels, not " + last);
        }
        for (int mode = 0; mode <= last; mode++) {
            for (String label :
                    mode == last ? features : List.of(series.labels().get(mode))) {
                if (axes.row(mode, label) < 0) {
                    return unknown(definition.getModes().get(mode), label);
                }
            }
        }
        return new Cells(
                features.toArray(new String[0]),
                new HashSet<>(features).size() == features.size(),
                axes.cellsOf(series.labels(), features),
                marksOf(series.labels(), features));
    }

    private List<Mark> marksOf(List<String> labels, List<String> features) {
        List<Mark> found = new ArrayList<>();
        for (int place = 0; place < features.size() && !marks.all().isEmpty(); place++) {
            for (String name : Stream.concat(labels.stream(), Stream.of(features.get(place)))
                    .toList()) {
                for (double number : marks.numbersOnlyFor(name)) {
                    found.add(new Mark(place, number));
                }
            }
        }
        return found;
    }

    private List<Mark> marksOfSlices(int[] slice) {
        int features = slice[slice.length - 1];
        List<Mark> found = new ArrayList<>();
        for (Mark mark : marksOf(List.of(), ModeFinder.features(definition).subList(0, features))) {
            for (int place = mark.place(); place < Limits.cells(slice); place += features) {
                found.add(new Mark(place, (float) mark.number()));
            }
        }
        return found;
    }

    private static Misfit unknown(Mode mode, String label) {
        return new Misfit(
                mode.getLabels().isEmpty() && !GrowthRules.isRowNumber(label)
                        ? "a name in a mode whose rows have only numbers; give it another --network"
                        : "a label that its network does not have; give --grow",
                "the mode " + Text.quote(mode.getName()) + " has no label " + Text.quote(label));
    }

    private String spelledAsDefined(String name, Axes axes) {
        int last = shape.length - 1;
        if (axes.row(last, name) >= 0) {
            return name;
        }
        List<String> defined = ModeFinder.features(definition);
        int found = Names.find(defined, name);
        return found < 0 ? name : defined.get(found);
    }

    /**
     * The row with its cells. It is null for a row that does not fit, which is counted as refused.
     *
     * @param series the place of the row's series in the network's list
     */
    @Nullable
    CellRow place(Row row, int series, Refusals refusals) {
        if (outcomes[series] instanceof Cells found) {
            double[] values = found.marks().isEmpty() ? row.values() : withoutMarks(row.values(), found.marks());
            return new CellRow(row, found.features(), found.distinct(), found.cells(), values, row.replace());
        }
        Misfit misfit = (Misfit) outcomes[series];
        refusals.add(misfit.reason(), () -> row.where() + ": " + misfit.detail());
        return null;
    }

    private static double[] withoutMarks(double[] values, List<Mark> marks) {
        double[] left = values.clone();
        for (Mark mark : marks) {
            left[mark.place()] = left[mark.place()] == mark.number() ? Double.NaN : left[mark.place()];
        }
        return left;
    }
}
