package io.tucket.engine.history;

import io.tucket.avro.Definition;
import io.tucket.avro.Reading;
import io.tucket.avro.Scaling;
import io.tucket.protocol.Axes;
import io.tucket.protocol.CellScalings;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.util.Arrays;
import java.util.List;

/**
 * The scaling of a feature or cell that a record brings, from its first reading. The scale is of the reading's size, so
 * that the newcomer does not outweigh the others. Under logs one reading says nothing of the scale, so that is NaN, and
 * the others' median serves.
 */
record GuessedScaling(double offset, double scale) {
    private static GuessedScaling of(CellTransform transform, double reading) {
        if (!transform.isUsable(reading)) {
            return new GuessedScaling(Double.NaN, Double.NaN);
        }
        double half = Math.abs(reading) / 2;
        return new GuessedScaling(
                transform.takesDifferences() ? 0 : transform.apply(reading, Double.NaN),
                transform.takesLogs() ? Double.NaN : half == 0 ? 1 : half);
    }

    /** The scaling of each feature of a definition that has grown by this reading's labels. */
    static Scaling ofFeatures(NetworkSpec spec, Definition grown, Reading reading) {
        List<String> features =
                Records.labels(grown.getModes().get(grown.getModes().size() - 1));
        FeatureScaling known = spec.scaling();
        double[] offsets = Arrays.copyOf(known.offset(), features.size());
        double[] scales = Arrays.copyOf(known.scale(), features.size());
        for (int feature = known.scale().length; feature < features.size(); feature++) {
            GuessedScaling guess = of(spec.transform(), reading.getValues().getOrDefault(features.get(feature), 0.0));
            offsets[feature] = Double.isNaN(guess.offset) ? 0 : guess.offset;
            scales[feature] = Double.isNaN(guess.scale) ? CellScalings.median(known.scale(), 0, 1, 1) : guess.scale;
        }
        return new Scaling(Numbers.list(offsets), Numbers.list(scales));
    }

    /** The same for each cell. */
    static Scaling ofCells(NetworkSpec spec, Definition grown, Reading reading) {
        CellScalings scalings = new CellScalings(grown).take(spec.definition());
        int[] cells = new Axes(grown).cellsOf(reading);
        int next = 0;
        for (double value : reading.getValues().values()) {
            GuessedScaling guess = of(spec.transform(), value);
            scalings.offer(cells[next++], guess.offset, guess.scale);
        }
        return scalings.completed();
    }
}
