package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Scaling;
import io.tucket.formats.input.Account;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Axes;
import io.tucket.protocol.CellScalings;
import io.tucket.protocol.GrowthRules;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scales each feature, or each cell, by the mean and deviation of its transformed values, junk apart. */
public final class StandardScaling {
    private static final int FEATURES_NAMED = 5;
    private static final int VALUES_NAMED = 5;

    /** Passes all of a network's values to the statistics. */
    interface Pass {
        void count(CellStatistics statistics) throws IOException;
    }

    private final Definition definition;
    private final boolean perCell;
    /** The definition before it gained any rows; null if none of its scaling stays. */
    private final @Nullable Definition known;

    private final boolean scalesNothing;

    /**
     * Notes which features or cells have their scaling, so it must be made before the definition gains any.
     *
     * @param wanted the scaling that a definition with none gets
     */
    StandardScaling(Definition definition, ScalingRule wanted) {
        this.definition = definition;
        boolean isNew = wanted != ScalingRule.NONE;
        perCell = isNew ? wanted == ScalingRule.CELL : CellScalings.areIn(definition);
        boolean extensible =
                !isNew && !definition.getModes().isEmpty() && (perCell || GrowthRules.scalesEachFeature(definition));
        known = extensible ? Definition.newBuilder(definition).build() : null;
        scalesNothing = !isNew && !extensible;
    }

    private int groups(Definition of) {
        int[] shape = Records.shape(of);
        return perCell ? Limits.cells(shape) : shape[shape.length - 1];
    }

    /** The features, or cells, of the completed definition that need a scaling. */
    private BitSet unscaled() {
        BitSet groups = new BitSet();
        int kept = known == null ? 0 : groups(known);
        if (scalesNothing || kept >= groups(definition)) {
            return groups;
        }
        groups.set(0, groups(definition));
        if (known != null && perCell) {
            IntStream.of(ModeGrowth.cellsOf(Records.shape(known), Records.shape(definition)))
                    .forEach(groups::clear);
        } else {
            groups.clear(0, kept);
        }
        return groups;
    }

    /** Empty statistics for the completed definition. */
    CellStatistics statistics() {
        boolean scales = !unscaled().isEmpty();
        return CellStatistics.of(definition, perCell && scales, scales);
    }

    /** Gives a scaling to each of the definition's features or cells that needs one. */
    void define(CellStatistics counted, Pass again, Account account) throws IOException {
        BitSet unscaled = unscaled();
        if (unscaled.isEmpty()) {
            return;
        }
        definition.setScaling(of(withoutJunk(counted, again, account)));
        if (account.keepsState()) {
            LittleData.warn(definition, counted, unscaled, names(), account);
        }
    }

    /**
     * The scaling that the reader would give a network with these readings; null under the rule {@code none}.
     *
     * @param slices passes each slice to its argument, in time order, with NaN for a missing cell; it may be run twice
     * @param messages receives the warnings of junk
     */
    public static @Nullable Scaling ofSlices(
            Definition definition, ScalingRule rule, Consumer<Consumer<double[]>> slices, Consumer<String> messages) {
        if (rule == ScalingRule.NONE) {
            return null;
        }
        Pass pass = statistics -> slices.accept(slice -> {
            for (int cell = 0; cell < slice.length; cell++) {
                if (statistics.admit(cell, slice[cell])) {
                    statistics.add(cell, slice[cell]);
                }
            }
            statistics.endSlice();
        });
        StandardScaling scaling = new StandardScaling(definition, rule);
        CellStatistics counted = scaling.statistics();
        try {
            pass.count(counted);
            return scaling.of(scaling.withoutJunk(counted, pass, new Account(messages)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Scaling of(CellStatistics statistics) {
        int groups = groups(definition);
        if (perCell) {
            CellScalings cells =
                    known == null ? new CellScalings(definition) : new CellScalings(definition).take(known);
            IntStream.range(0, groups)
                    .forEach(cell -> cells.offer(cell, statistics.mean(cell), statistics.deviation(cell)));
            return cells.completed();
        }
        Scaling found = new Scaling(
                IntStream.range(0, groups)
                        .mapToObj(feature -> orElse(statistics.mean(feature), 0))
                        .toList(),
                IntStream.range(0, groups)
                        .mapToObj(feature -> orElse(statistics.deviation(feature), 1))
                        .toList());
        return known == null
                ? found
                : ModeGrowth.extended(
                        known.getScaling(),
                        groups(known),
                        found,
                        unscaled().stream().toArray());
    }

    private static double orElse(double number, double ifNaN) {
        return Double.isNaN(number) ? ifNaN : number;
    }

    /** Counts the values again if they hold junk. */
    private CellStatistics withoutJunk(CellStatistics counted, Pass again, Account account) throws IOException {
        BitSet unscaled = unscaled();
        SortedMap<Integer, JunkFinder.Junk> junk = counted.junk();
        junk.keySet().removeIf(group -> !unscaled.get(group));
        if (junk.isEmpty()) {
            return counted;
        }
        Axes axes = new Axes(definition);
        int lastMode = definition.getModes().size() - 1;
        IntFunction<String> names = names();
        junk.entrySet().stream()
                .limit(FEATURES_NAMED)
                .forEach(each -> account.say(warning(
                        definition.getNetwork(),
                        names.apply(each.getKey()),
                        axes.labelsOf(each.getKey()).get(lastMode),
                        each.getValue())));
        account.note(
                "values far from all others, left out of the scaling",
                junk.values().stream().mapToLong(JunkFinder.Junk::count).sum());
        CellStatistics clean = CellStatistics.without(definition, perCell, junk);
        again.count(clean);
        return clean;
    }

    /** The quoted name of each feature or cell. */
    private IntFunction<String> names() {
        Axes axes = new Axes(definition);
        return group -> {
            List<String> labels = axes.labelsOf(group);
            return Text.quote(perCell ? String.join(", ", labels) : labels.get(labels.size() - 1));
        };
    }

    private static String warning(String network, String name, String feature, JunkFinder.Junk junk) {
        String values = Arrays.stream(junk.values())
                .limit(VALUES_NAMED)
                .mapToObj(NumberText::format)
                .collect(Collectors.joining(","));
        boolean all = junk.values().length <= VALUES_NAMED;
        return String.format(
                Locale.ROOT,
                "warning: in network %s, %s lies from %s to %s, apart from %,d %s of %s. The scaling leaves that out, but"
                        + " the history keeps it; if it means no data, give %sa range with --valid %s",
                Text.quote(network),
                name,
                NumberText.format(junk.least()),
                NumberText.format(junk.most()),
                junk.count(),
                junk.count() == 1 ? "value" : "values",
                all ? values : values + " and others",
                all ? "--missing " + values + " or " : "",
                Account.shellWord(feature + "=LEAST..MOST"));
    }
}
