package io.tucket.engine.history;

import io.tucket.avro.Scaling;
import io.tucket.core.internal.api.Padding;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellScalings;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each feature's offset and scale, or each cell's. Either way, a cell's are at its number modulo their count.
 *
 * @param shape that of the slices, if each cell has its own; otherwise null
 */
public record FeatureScaling(double[] offset, double[] scale, int @Nullable [] shape) {
    /** The powers of ten that a double holds exactly. */
    private static final double[] EXACT_POWERS =
            DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

    static FeatureScaling of(@Nullable Scaling scaling, int[] shape) {
        boolean perCell = scaling != null && scaling.getShape() != null;
        if (scaling != null && perCell) {
            CellScalings.check(scaling, shape);
        }
        int count = perCell ? Limits.cells(shape) : shape[shape.length - 1];
        double[] offset = spread(scaling == null ? List.of(0.0) : scaling.getOffset(), count);
        double[] scale = spread(scaling == null ? List.of(1.0) : scaling.getScale(), count);
        if (Arrays.stream(scale).anyMatch(value -> value <= 0)) {
            throw new BadInput("every scale must be positive");
        }
        return new FeatureScaling(offset, scale, perCell ? shape : null);
    }

    private static double[] spread(List<Double> given, int features) {
        if ((given.size() != 1 && given.size() != features) || !given.stream().allMatch(Double::isFinite)) {
            throw new BadInput("offset and scale each need one finite number, or one for each of the " + features
                    + " features; one for each cell needs the scaling's shape too");
        }
        double[] values = new double[features];
        Arrays.setAll(values, feature -> given.get(feature % given.size()));
        return values;
    }

    public Scaling toRecord() {
        return new Scaling(Numbers.list(offset), Numbers.list(scale), shape == null ? null : Numbers.list(shape));
    }

    public boolean isPerCell() {
        return shape != null;
    }

    /** The scaling of the cells at these rows of each mode but time. */
    public Scaling toRecord(int[][] rows) {
        int[] entries = shape == null ? rows[rows.length - 1] : cellsAt(shape, rows);
        return new Scaling(
                Arrays.stream(entries).mapToObj(entry -> offset[entry]).toList(),
                Arrays.stream(entries).mapToObj(entry -> scale[entry]).toList(),
                shape == null
                        ? null
                        : Arrays.stream(rows).map(chosen -> chosen.length).toList());
    }

    private static int[] cellsAt(int[] shape, int[][] rows) {
        int[] cells = {0};
        for (int mode = 0; mode < shape.length; mode++) {
            int size = shape[mode];
            int[] chosen = rows[mode];
            cells = Arrays.stream(cells)
                    .flatMap(cell -> Arrays.stream(chosen).map(row -> cell * size + row))
                    .toArray();
        }
        return cells;
    }

    /** Whether the other is of the same kind, and scales all that this one does in the same way. It may have more rows. */
    boolean isKeptBy(FeatureScaling other) {
        if (isPerCell() != other.isPerCell()) {
            return false;
        }
        IntUnaryOperator inOther = shape == null || other.shape == null
                ? IntUnaryOperator.identity()
                : new Padding(shape, other.shape)::cell;
        return IntStream.range(0, scale.length)
                .allMatch(entry -> offset[entry] == other.offset[inOther.applyAsInt(entry)]
                        && scale[entry] == other.scale[inOther.applyAsInt(entry)]);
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
            for (int entry = 0; entry < scale.length; entry++) {
                scaled[row + entry] = (float) ((cells[row + entry] - offset[entry]) / scale[entry]);
            }
        }
        return scaled;
    }

    /** The reading with the fewest digits that gives this scaled value, so that 65 comes back as 65. */
    public double reading(float scaled, int cell) {
        int entry = cell % scale.length;
        double near = offset[entry] + scale[entry] * scaled;
        // At most one multiple of this power of ten gives the same scaled value.
        int coarsest = -(int) Math.floor(Math.log10(Math.max(scale[entry] * Math.ulp(scaled), 4 * Math.ulp(near)))) - 1;
        for (int places = coarsest; places <= coarsest + 2 && Math.abs(places) < EXACT_POWERS.length; places++) {
            double power = EXACT_POWERS[Math.abs(places)];
            double rounded = places >= 0 ? Math.rint(near * power) / power : Math.rint(near / power) * power;
            if ((float) ((rounded - offset[entry]) / scale[entry]) == scaled) {
                return rounded + 0.0;
            }
        }
        return near;
    }

    /** The same for a value of which only the feature is known; NaN if each cell has its own scaling. */
    public double featureReading(float scaled, int feature) {
        return isPerCell() ? Double.NaN : reading(scaled, feature);
    }

    /** A cell's value with the scaling undone. */
    public double undo(double scaled, int cell) {
        return offset[cell % scale.length] + scale[cell % scale.length] * scaled;
    }

    /** The readings of a scaled slice, with NaN for each that is missing. */
    double[] readings(float[] slice) {
        double[] readings = new double[slice.length];
        Arrays.setAll(readings, cell -> Float.isFinite(slice[cell]) ? reading(slice[cell], cell) : Double.NaN);
        return readings;
    }

    /** Undoes the scaling of values that run through these cells of a slice, once or several times. */
    public void undo(double[] values, int[] cells) {
        Arrays.setAll(values, at -> undo(values[at], cells[at % cells.length]));
    }
}
