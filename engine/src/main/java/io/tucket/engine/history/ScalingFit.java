package io.tucket.engine.history;

import io.tucket.avro.Scaling;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Measures how well a network's scaling suits its readings. Under a standard scaling, each feature's scaled values have a
 * root mean square of 1. A feature that is far above that outweighs the others in every answer.
 *
 * @param counts how many of each feature's values were measured
 * @param squares the sum of their squares
 */
record ScalingFit(long[] counts, double[] squares) {
    private static final int SLICES_PER_SAMPLE = 5;
    /** This is above the root of {@link #SLICES_PER_SAMPLE}, so no choice of slices makes a right scaling look wrong. */
    private static final double MOST_SPREAD = 3;

    private static final int LEAST_COUNT = 12;
    private static final int NAMED_FEATURES = 5;
    private static final String CURE =
            "To cure it, rebuild the network with: tucket savepoint rewrite DIR --output NEW --scale ";

    static ScalingFit of(int features) {
        return new ScalingFit(new long[features], new double[features]);
    }

    ScalingFit padded(int features) {
        return new ScalingFit(Arrays.copyOf(counts, features), Arrays.copyOf(squares, features));
    }

    void add(float[] slice, JunkFilter.Scan scan, long index) {
        if (index % SLICES_PER_SAMPLE != 0) {
            return;
        }
        BitSet unusable = scan.unusable();
        for (int row = 0; row < slice.length; row += counts.length) {
            for (int feature = 0; feature < counts.length; feature++) {
                if (!unusable.get(row + feature)) {
                    counts[feature]++;
                    squares[feature] += (double) slice[row + feature] * slice[row + feature];
                }
            }
        }
    }

    List<String> warnings(NetworkHeader header) {
        NetworkSpec spec = header.spec;
        Scaling scaling = spec.definition().getScaling();
        boolean perCell = spec.scaling().isPerCell();
        String cure = CURE + (perCell ? "cell" : "standard");
        List<String> warnings = new ArrayList<>();
        // One scale for all features changes no weight, and neither does the scale of a lone feature.
        int[] misfits = scaling == null || scaling.getScale().size() == 1
                ? new int[0]
                : IntStream.range(0, counts.length)
                        .filter(feature -> counts[feature] >= LEAST_COUNT && spread(feature) > MOST_SPREAD)
                        .toArray();
        if (misfits.length > 0) {
            warnings.add("the scaling no longer fits the readings, so some features outweigh the others: %s. %s"
                    .formatted(
                            named(
                                    misfits,
                                    feature -> String.format(
                                            Locale.ROOT,
                                            "%s spreads over %.1f times its scale",
                                            name(spec, feature),
                                            spread(feature))),
                            cure));
        }
        if (!header.guessedScalings.isEmpty()) {
            warnings.add("the scaling of %s%s was guessed from one value when the network grew. %s"
                    .formatted(
                            perCell ? "the new cells of " : "",
                            named(header.guessedScalings.stream().toArray(), feature -> name(spec, feature)),
                            cure));
        }
        return warnings;
    }

    private double spread(int feature) {
        return Math.sqrt(squares[feature] / (double) counts[feature]);
    }

    private static String name(NetworkSpec spec, int feature) {
        List<String> labels = spec.axes().labelsOf(feature);
        return Text.quote(labels.get(labels.size() - 1));
    }

    private static String named(int[] features, IntFunction<String> text) {
        return Arrays.stream(features).limit(NAMED_FEATURES).mapToObj(text).collect(Collectors.joining(", "))
                + (features.length > NAMED_FEATURES ? " and " + (features.length - NAMED_FEATURES) + " more" : "");
    }
}
