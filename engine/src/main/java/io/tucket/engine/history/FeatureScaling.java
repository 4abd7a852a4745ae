package io.tucket.engine.history;

import io.tucket.avro.Scaling;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Each feature's offset and scale. */
public record FeatureScaling(double[] offset, double[] scale) {
    /** The powers of ten that a double holds exactly. */
    private static final double[] EXACT_POWERS =
            DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

    static FeatureScaling of(@Nullable Scaling scaling, int features) {
        double[] offset = spread(scaling == null ? List.of(0.0) : scaling.getOffset(), features);
        double[] scale = spread(scaling == null ? List.of(1.0) : scaling.getScale(), features);
        if (Arrays.stream(scale).anyMatch(value -> value <= 0)) {
            throw new BadInput("every scale must be positive");
        }
        return new FeatureScaling(offset, scale);
    }

    private static double[] spread(List<Double> given, int features) {
        if ((given.size() != 1 && given.size() != features) || !given.stream().allMatch(Double::isFinite)) {
            throw new BadInput(
                    "offset and scale each need one finite number, or one for each of the " + features + " features");
        }
        double[] values = new double[features];
        Arrays.setAll(values, feature -> given.get(feature % given.size()));
        return values;
    }

    public Scaling toRecord() {
        return new Scaling(Numbers.list(offset), Numbers.list(scale));
    }

    /** The scaling of the cells at these rows of each mode but time. */
    public Scaling toRecord(int[][] rows) {
        int[] features = rows[rows.length - 1];
        return new Scaling(
                Arrays.stream(features).mapToObj(feature -> offset[feature]).toList(),
                Arrays.stream(features).mapToObj(feature -> scale[feature]).toList());
    }

    boolean sameAs(FeatureScaling other) {
        return Arrays.equals(offset, other.offset) && Arrays.equals(scale, other.scale);
    }

    public float apply(double reading, int cell) {
        return (float) ((reading - offset[cell % scale.length]) / scale[cell % scale.length]);
    }

    public float[] apply(double[] cells) {
        float[] scaled = new float[cells.length];
        for (int row = 0; row < cells.length; row += scale.length) {
            for (int feature = 0; feature < scale.length; feature++) {
                scaled[row + feature] = (float) ((cells[row + feature] - offset[feature]) / scale[feature]);
            }
        }
        return scaled;
    }

    /** The reading with the fewest digits that gives this scaled value, so that 65 comes back as 65. */
    public double reading(float scaled, int feature) {
        double near = offset[feature] + scale[feature] * scaled;
        // At most one multiple of this power of ten gives the same scaled value.
        int coarsest =
                -(int) Math.floor(Math.log10(Math.max(scale[feature] * Math.ulp(scaled), 4 * Math.ulp(near)))) - 1;
        for (int places = coarsest; places <= coarsest + 2 && Math.abs(places) < EXACT_POWERS.length; places++) {
            double power = EXACT_POWERS[Math.abs(places)];
            double rounded = places >= 0 ? Math.rint(near * power) / power : Math.rint(near / power) * power;
            if ((float) ((rounded - offset[feature]) / scale[feature]) == scaled) {
                return rounded + 0.0;
            }
        }
        return near;
    }

    /** The readings of a scaled slice, with NaN for each that is missing. */
    double[] readings(float[] slice) {
        double[] readings = new double[slice.length];
        Arrays.setAll(
                readings, cell -> Float.isFinite(slice[cell]) ? reading(slice[cell], cell % scale.length) : Double.NaN);
        return readings;
    }

    /** Undoes the scaling of values that run through these cells of a slice, once or several times. */
    public void undo(double[] values, int[] cells) {
        Arrays.setAll(values, at -> {
            int feature = cells[at % cells.length] % scale.length;
            return offset[feature] + scale[feature] * values[at];
        });
    }
}
