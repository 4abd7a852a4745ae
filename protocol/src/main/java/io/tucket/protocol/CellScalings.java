package io.tucket.protocol;

import io.tucket.avro.Definition;
import io.tucket.avro.Scaling;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Puts together a scaling for each cell of a definition, from other definitions that have some of its rows. */
public final class CellScalings {
    private final Definition target;
    private final int[] shape;
    /** NaN where a cell has none yet, as in {@link #scale}. */
    private final double[] offset;

    private final double[] scale;

    /** Starts with no cell scaled. */
    public CellScalings(Definition target) {
        this.target = target;
        shape = Records.shape(target);
        offset = new double[Limits.cells(shape)];
        Arrays.fill(offset, Double.NaN);
        scale = offset.clone();
    }

    /** Whether a definition has an offset and a scale for each cell. */
    public static boolean areIn(Definition definition) {
        return definition.getScaling() != null && definition.getScaling().getShape() != null;
    }

    /**
     * Checks a scaling that has a shape.
     *
     * @throws BadInput with the cause, if it does not suit slices of this shape
     */
    public static void check(Scaling scaling, int[] shape) {
        int[] given = Numbers.ints(scaling.getShape());
        if (!Arrays.equals(given, shape)) {
            throw new BadInput("the scaling has the shape %s, but the modes have %s"
                    .formatted(Arrays.toString(given), Arrays.toString(shape)));
        }
        int cells = Limits.cells(shape);
        for (List<Double> numbers : List.of(scaling.getOffset(), scaling.getScale())) {
            if (numbers.size() != cells || !numbers.stream().allMatch(Double::isFinite)) {
                throw new BadInput("with a shape, offset and scale each need one finite number for each of the " + cells
                        + " cells");
            }
        }
    }

    /** Gives each cell that has no scaling yet the one that the cell with its labels has in the source. */
    public CellScalings take(Definition source) {
        return take(source, _cell -> true);
    }

    /** The same, but only from these cells of the source. */
    public CellScalings take(Definition source, IntPredicate chosen) {
        Scaling scaling = source.getScaling();
        int[] sourceShape = Records.shape(source);
        check(scaling, sourceShape);
        int[][] rows = IntStream.range(0, shape.length)
                .mapToObj(mode -> rowsIn(source, mode))
                .toArray(int[][]::new);
        for (int cell = 0; cell < offset.length; cell++) {
            int found = 0;
            for (int mode = shape.length - 1, rest = cell, stride = 1; mode >= 0 && found >= 0; mode--) {
                int row = rows[mode][rest % shape[mode]];
                found = row < 0 ? -1 : found + row * stride;
                rest /= shape[mode];
                stride *= sourceShape[mode];
            }
            if (found >= 0 && chosen.test(found)) {
                offer(cell, scaling.getOffset().get(found), scaling.getScale().get(found));
            }
        }
        return this;
    }

    /** For each of the target's rows, its number in the source, or -1. */
    private int[] rowsIn(Definition source, int mode) {
        Map<String, Integer> rows = new HashMap<>();
        List<String> labels = Records.labels(source.getModes().get(mode));
        IntStream.range(0, labels.size()).forEach(row -> rows.put(labels.get(row), row));
        return Records.labels(target.getModes().get(mode)).stream()
                .mapToInt(label -> rows.getOrDefault(label, -1))
                .toArray();
    }

    /** Sets a cell's offset and scale, unless it has them. Either may be NaN if it is not known. */
    public void offer(int cell, double cellOffset, double cellScale) {
        offset[cell] = Double.isNaN(offset[cell]) ? cellOffset : offset[cell];
        scale[cell] = Double.isNaN(scale[cell]) ? cellScale : scale[cell];
    }

    /** The scaling. What a cell still lacks is the median of its feature's cells, or else of all cells. */
    public Scaling completed() {
        return new Scaling(completed(offset, 0), completed(scale, 1), Numbers.list(shape));
    }

    private List<Double> completed(double[] numbers, double lastResort) {
        int features = shape[shape.length - 1];
        double ofAll = median(numbers, 0, 1, lastResort);
        double[] all = numbers.clone();
        Map<Integer, Double> medians = new HashMap<>();
        for (int cell = 0; cell < all.length; cell++) {
            if (Double.isNaN(all[cell])) {
                all[cell] =
                        medians.computeIfAbsent(cell % features, feature -> median(numbers, feature, features, ofAll));
            }
        }
        return Numbers.list(all);
    }

    /** The median of every so many numbers, apart from NaN. */
    public static double median(double[] numbers, int first, int stride, double ifNone) {
        double[] known = IntStream.range(0, numbers.length / stride)
                .mapToDouble(row -> numbers[first + row * stride])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return known.length == 0 ? ifNone : known[known.length / 2];
    }
}
