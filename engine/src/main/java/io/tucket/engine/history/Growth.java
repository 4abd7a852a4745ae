package io.tucket.engine.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.avro.Reading;
import io.tucket.avro.Scaling;
import io.tucket.core.internal.api.Padding;
import io.tucket.protocol.Axes;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellScalings;
import io.tucket.protocol.GrowthRules;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds rows to a definition. Stored rows keep their places, and new ones go at the end of their mode. */
public final class Growth {
    private Growth() {}

    /**
     * The definition with the labels of this reading. Where each feature or cell has its own scaling, a new one gets a
     * {@link GuessedScaling}.
     */
    public static Definition with(NetworkSpec spec, Reading reading) {
        Definition grown = Definition.newBuilder(spec.definition()).build();
        List<Mode> modes = grown.getModes();
        for (int mode = 0; mode < modes.size() - 1; mode++) {
            add(spec, modes.get(mode), mode, reading.getLabels().get(mode));
        }
        new TreeMap<>(reading.getValues())
                .forEach((feature, value) -> add(spec, modes.get(modes.size() - 1), modes.size() - 1, feature));
        if (GrowthRules.scalesEachFeature(spec.definition())) {
            grown.setScaling(GuessedScaling.ofFeatures(spec, grown, reading));
        } else if (spec.scaling().isPerCell()) {
            grown.setScaling(GuessedScaling.ofCells(spec, grown, reading));
        }
        return grown;
    }

    private static void add(NetworkSpec spec, Mode mode, int position, String label) {
        if (spec.axes().row(position, label) >= 0) {
            return;
        }
        if (!mode.getLabels().isEmpty()) {
            mode.setLabels(
                    Stream.concat(mode.getLabels().stream(), Stream.of(label)).toList());
            mode.setSize(mode.getSize() == null ? null : mode.getLabels().size());
        } else if (GrowthRules.isRowNumber(label)) {
            mode.setSize(Math.max(mode.getSize(), Integer.parseInt(label) + 1));
        } else {
            throw new BadInput("the rows of mode %s have only numbers, so it cannot get the label %s"
                    .formatted(Text.quote(mode.getName()), Text.quote(label)));
        }
    }

    /** The definition with room for a slice of this shape. */
    public static Definition with(NetworkSpec spec, int[] shape) {
        Definition grown = Definition.newBuilder(spec.definition()).build();
        for (int position = 0; position < shape.length; position++) {
            Mode mode = grown.getModes().get(position);
            if (shape[position] <= spec.axes().shape()[position]) {
                continue;
            }
            if (!mode.getLabels().isEmpty()
                    || spec.scaling().isPerCell()
                    || (position == shape.length - 1 && GrowthRules.scalesEachFeature(grown))) {
                throw new BadInput(
                        "a slice cannot say what the new rows of mode %s are; first send a definition that has them"
                                .formatted(Text.quote(mode.getName())));
            }
            mode.setSize(shape[position]);
        }
        return grown;
    }

    /**
     * The given definition, with the stored scaling for each feature or cell that the network has gained. A sender that knows
     * only the first definition works out another one from each file.
     */
    public static Definition withGainedScalings(NetworkSpec stored, int[] firstShape, Definition given) {
        if (!stored.grows() || !canMerge(stored.definition(), given)) {
            return given;
        }
        if (stored.scaling().isPerCell() && CellScalings.areIn(given)) {
            BitSet gained = new Padding(firstShape, stored.axes().shape()).added();
            return Definition.newBuilder(given)
                    .setScaling(new CellScalings(given)
                            .take(stored.definition(), gained::get)
                            .take(given)
                            .completed())
                    .build();
        }
        if (stored.scaling().isPerCell() || !GrowthRules.scalesEachFeature(given)) {
            return given;
        }
        int last = given.getModes().size() - 1;
        List<String> features = Records.labels(given.getModes().get(last));
        FeatureScaling scaling = FeatureScaling.of(given.getScaling(), Records.shape(given));
        for (int feature = 0; feature < features.size(); feature++) {
            int row = stored.axes().row(last, features.get(feature));
            if (row >= firstShape[last]) {
                scaling.offset()[feature] = stored.scaling().offset()[row];
                scaling.scale()[feature] = stored.scaling().scale()[row];
            }
        }
        return Definition.newBuilder(given).setScaling(scaling.toRecord()).build();
    }

    /** Whether the two have as many modes, and labels in the same ones. */
    static boolean canMerge(Definition stored, Definition given) {
        return stored.getModes().size() == given.getModes().size()
                && IntStream.range(0, stored.getModes().size())
                        .allMatch(mode -> stored.getModes()
                                        .get(mode)
                                        .getLabels()
                                        .isEmpty()
                                == given.getModes().get(mode).getLabels().isEmpty());
    }

    /**
     * The given definition with the stored rows first. It may lack rows that the network has gained, as when a producer
     * sends its definition again.
     */
    static Definition merged(NetworkSpec stored, Definition given) {
        Definition merged = Definition.newBuilder(given).build();
        Axes givenAxes = new Axes(Definition.newBuilder(given).setGrow(true).build());
        boolean grows = Objects.equals(given.getGrow(), true);
        merged.setModes(IntStream.range(0, given.getModes().size())
                .mapToObj(mode -> merged(
                        stored.definition().getModes().get(mode),
                        given.getModes().get(mode),
                        grows))
                .toList());
        int[] shape = Records.shape(merged);
        if (given.getScaling() != null) {
            merged.setScaling(scaling(stored, given, givenAxes, merged));
        }
        if (!Arrays.equals(shape, givenAxes.shape())
                || !Arrays.equals(shape, stored.axes().shape())) {
            List<Integer> ranks = new ArrayList<>(
                    requireNonNullElse(given.getRanks(), stored.definition().getRanks()));
            int[] most = BadInput.checking(() -> stored.layout().grownTo(shape)).storedRanks();
            for (int mode = 1; mode < Math.min(ranks.size(), most.length); mode++) {
                int rank = ranks.get(mode);
                int formerSize =
                        Math.min(givenAxes.shape()[mode - 1], stored.axes().shape()[mode - 1]);
                if (rank >= formerSize) {
                    ranks.set(
                            mode, Math.min(most[mode], GrowthRules.grownAnswerRank(rank, formerSize, shape[mode - 1])));
                }
            }
            merged.setRanks(ranks);
        }
        return merged;
    }

    private static Mode merged(Mode stored, Mode given, boolean grows) {
        List<String> labels = Stream.concat(stored.getLabels().stream(), given.getLabels().stream())
                .distinct()
                .toList();
        Integer size = labels.isEmpty()
                ? Integer.valueOf(Math.max(stored.getSize(), given.getSize()))
                : given.getSize() == null ? null : labels.size();
        Mode mode = new Mode(given.getName(), labels, size, null);
        if (given.getCoordinates() != null) {
            Map<String, List<Double>> places = new HashMap<>();
            for (Mode each : List.of(stored, given)) {
                List<List<Double>> coordinates = requireNonNullElse(each.getCoordinates(), List.of());
                List<String> rows = Records.labels(each);
                IntStream.range(0, coordinates.size()).forEach(row -> places.put(rows.get(row), coordinates.get(row)));
            }
            List<String> rows = Records.labels(mode);
            List<List<Double>> known = rows.stream()
                    .takeWhile(places::containsKey)
                    .map(row -> requireNonNull(places.get(row)))
                    .toList();
            mode.setCoordinates(grows || known.size() == rows.size() ? known : null);
        }
        return mode;
    }

    /** Each feature or cell keeps the scaling that the given definition has for it, or else the stored one. */
    private static Scaling scaling(NetworkSpec stored, Definition given, Axes givenAxes, Definition merged) {
        if (CellScalings.areIn(given)) {
            CellScalings cells = new CellScalings(merged).take(given);
            return (stored.scaling().isPerCell() ? cells.take(stored.definition()) : cells).completed();
        }
        if (!GrowthRules.scalesEachFeature(given)) {
            return given.getScaling();
        }
        int last = merged.getModes().size() - 1;
        FeatureScaling givenScaling = FeatureScaling.of(given.getScaling(), givenAxes.shape());
        List<String> features = Records.labels(merged.getModes().get(last));
        Scaling scaling = new Scaling(new ArrayList<>(), new ArrayList<>());
        for (int feature = 0; feature < features.size(); feature++) {
            int row = givenAxes.row(last, features.get(feature));
            FeatureScaling source = row >= 0 ? givenScaling : stored.scaling();
            scaling.getOffset().add(source.offset()[row >= 0 ? row : feature]);
            scaling.getScale().add(source.scale()[row >= 0 ? row : feature]);
        }
        return scaling;
    }
}
