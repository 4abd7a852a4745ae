package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.Row;
import io.tucket.formats.sort.Series;
import io.tucket.formats.text.Names;
import io.tucket.protocol.Axes;
import io.tucket.protocol.GrowthRules;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the cells of each series in a definition, or the reason why it has none. */
final class SeriesCells {
    private static final String WRONG_SHAPE = "another shape than its network's; give it another --network";

    private record Cells(List<String> features, int[] cells) {}

    private record Misfit(String reason, String detail) {}

    private final Definition definition;
    private final int[] shape;
    private final IdentityHashMap<Series, Cells> fitting = new IdentityHashMap<>();
    private final IdentityHashMap<Series, Misfit> misfits = new IdentityHashMap<>();

    SeriesCells(Definition definition, List<Series> all, ModeNames names) {
        this.definition = definition;
        shape = Records.shape(definition);
        Axes axes = new Axes(definition);
        for (Series series : all) {
            int[] slice = Numbers.ints(series.sliceShape());
            if (!series.isSlice()) {
                addReadings(series, axes, names.featuresAreColumns(definition));
            } else if (ModeGrowth.takes(definition, slice)) {
                fitting.put(series, new Cells(List.of(), ModeGrowth.cellsOf(slice, shape)));
            } else {
                misfits.put(
                        series,
                        new Misfit(
                                "slices of another shape than their network's" + ModeGrowth.advice(definition, slice),
                                Limits.text(slice) + ", not " + Limits.text(shape)));
            }
        }
    }

    private void addReadings(Series series, Axes axes, boolean anyCase) {
        List<String> features = series.features().stream()
                .map(name -> anyCase ? spelledAsDefined(name, axes) : name)
                .toList();
        int last = shape.length - 1;
        if (series.labels().size() != last) {
            misfits.put(series, new Misfit(WRONG_SHAPE, series.labels().size() + " labels, not " + last));
            return;
        }
        for (int mode = 0; mode <= last; mode++) {
            for (String label :
                    mode == last ? features : List.of(series.labels().get(mode))) {
                if (axes.row(mode, label) < 0) {
                    misfits.put(series, unknown(definition.getModes().get(mode), label));
                    return;
                }
            }
        }
        fitting.put(series, new Cells(features, axes.cellsOf(series.labels(), features)));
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
        List<String> defined = Records.labels(definition.getModes().get(last));
        int found = Names.find(defined, name);
        return found < 0 ? name : defined.get(found);
    }

    /** The row with its cells. It is null for a row that does not fit, which is counted as refused. */
    @Nullable
    CellRow place(Row row, Refusals refusals) {
        Cells found = fitting.get(row.series());
        if (found == null) {
            Misfit misfit = requireNonNull(misfits.get(row.series()));
            refusals.add(misfit.reason(), () -> row.where() + ": " + misfit.detail());
            return null;
        }
        return new CellRow(row, found.features(), found.cells(), row.values(), row.replace());
    }
}
