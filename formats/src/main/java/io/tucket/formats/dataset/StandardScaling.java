package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Scaling;
import io.tucket.formats.input.Account;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Axes;
import io.tucket.protocol.GrowthRules;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Scales each feature by the mean and deviation of its values, junk apart. */
public final class StandardScaling {
    private static final int FEATURES_NAMED = 5;
    private static final int VALUES_NAMED = 5;

    /** Passes all of a network's values to the statistics. */
    interface Pass {
        void count(CellStatistics statistics) throws IOException;
    }

    private final Definition definition;
    /** The number of features whose scaling stays as it is. */
    private final int kept;

    /**
     * Notes which features have their scaling, so it must be made before the definition gains any.
     *
     * @param wanted whether a definition with no scaling gets one
     */
    StandardScaling(Definition definition, boolean wanted) {
        this.definition = definition;
        kept = wanted ? 0 : GrowthRules.scalesEachFeature(definition) ? features() : Integer.MAX_VALUE;
    }

    private int features() {
        int[] shape = Records.shape(definition);
        return shape[shape.length - 1];
    }

    /** Empty statistics for the completed definition. */
    CellStatistics statistics() {
        return CellStatistics.of(definition, kept < features());
    }

    /** Gives a scaling to each of the definition's features that needs one. */
    void define(CellStatistics counted, Pass again, Account account) throws IOException {
        if (kept >= features()) {
            return;
        }
        Scaling found = of(counted, again, account);
        definition.setScaling(
                kept == 0
                        ? found
                        : ModeGrowth.extended(
                                definition.getScaling(),
                                kept,
                                found,
                                IntStream.range(kept, features()).toArray()));
        if (account.keepsState()) {
            LittleData.warn(definition, counted, kept, account);
        }
    }

    /**
     * The scaling that the reader would give a network with these slices.
     *
     * @param slices passes each slice to its argument, in time order, with NaN for a missing cell; it may be run twice
     * @param messages receives the warnings of junk
     */
    public static Scaling ofSlices(
            Definition definition, Consumer<Consumer<double[]>> slices, Consumer<String> messages) {
        Pass pass = statistics -> slices.accept(slice -> {
            for (int cell = 0; cell < slice.length; cell++) {
                if (statistics.admit(cell, slice[cell])) {
                    statistics.add(cell, slice[cell]);
                }
            }
            statistics.endSlice();
        });
        StandardScaling scaling = new StandardScaling(definition, true);
        CellStatistics counted = scaling.statistics();
        try {
            pass.count(counted);
            return scaling.of(counted, pass, new Account(messages));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * The scaling of a network whose values have been counted. Only if they hold junk are they counted again.
     *
     * @param counted statistics that were made for a scaling
     */
    private Scaling of(CellStatistics counted, Pass again, Account account) throws IOException {
        SortedMap<Integer, JunkFinder.Junk> junk = counted.junk().tailMap(kept);
        if (junk.isEmpty()) {
            return counted.scaling();
        }
        Axes axes = new Axes(definition);
        int lastMode = definition.getModes().size() - 1;
        junk.entrySet().stream()
                .limit(FEATURES_NAMED)
                .forEach(each -> account.say(warning(
                        definition.getNetwork(), axes.labelsOf(each.getKey()).get(lastMode), each.getValue())));
        account.note(
                "values far from all others, left out of the scaling",
                junk.values().stream().mapToLong(JunkFinder.Junk::count).sum());
        CellStatistics clean = CellStatistics.without(definition, junk);
        again.count(clean);
        return clean.scaling();
    }

    private static String warning(String network, String feature, JunkFinder.Junk junk) {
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
                Text.quote(feature),
                NumberText.format(junk.least()),
                NumberText.format(junk.most()),
                junk.count(),
                junk.count() == 1 ? "value" : "values",
                all ? values : values + " and others",
                all ? "--missing " + values + " or " : "",
                Account.shellWord(feature + "=LEAST..MOST"));
    }
}
