package io.tucket.core.analysis;

import io.tucket.core.Matrix;
import io.tucket.core.Tucker;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/** How one mode differs between two decompositions. */
public final class Change {
    private static final double NEGLIGIBLE = 1e-15;
    private static final int MOST_MOVED = 10;
    /** A smaller size of movement is within the noise of the method. */
    private static final double LEAST_SIZE = 0.25;
    /** Patterns are stronger in some ranges than in others, which shifts all rows. A row must move by more than that. */
    private static final double TIMES_THE_MEDIAN = 2;
    /** A row that moved by a whole row's length counts even if all the others did too. */
    private static final double SURE_SIZE = 1;
    /** With more of its weighted rows outside the other span, a factor has other patterns and not just other strengths. */
    private static final double LEAST_TURN = 0.2;

    private Change() {}

    /** The principal angles between the two factors' spans, in degrees, rising. */
    public static double[] angles(Tucker a, Tucker b, int mode) {
        check(a, b, mode);
        boolean swap = a.factor(mode).columns() > b.factor(mode).columns();
        SmallMatrix narrow = wide((swap ? b : a).factor(mode));
        SmallMatrix broad = wide((swap ? a : b).factor(mode));
        // Cosines of small angles round to 1. So the sines are used, from the part that lies outside the other span.
        SmallMatrix outside = broad.times(broad.transpose().times(narrow));
        Arrays.setAll(outside.values(), at -> narrow.values()[at] - outside.values()[at]);
        SymmetricEigen squaredSines = new SymmetricEigen(outside.transpose().rowGram());
        double[] angles = new double[narrow.columns()];
        Arrays.setAll(angles, i -> {
            double squared = Math.min(1, Math.max(0, squaredSines.value(angles.length - 1 - i)));
            return Math.toDegrees(StrictMath.asin(Math.sqrt(squared)));
        });
        return angles;
    }

    /**
     * How many of the first {@link #angles} are 0 whatever the data. Spans of the ranks p and q among n rows always share
     * p + q - n directions.
     */
    public static int forcedAngles(Tucker a, Tucker b, int mode) {
        check(a, b, mode);
        return Math.max(
                0,
                a.factor(mode).columns()
                        + b.factor(mode).columns()
                        - a.factor(mode).rows());
    }

    /** How far each strength-weighted row moved, after one factor is rotated to match the other as well as it can. */
    public static double[] movement(Tucker a, Tucker b, int mode) {
        return movement(a, b, mode, new BitSet());
    }

    /**
     * The same without the rows in {@code leftOut}, such as those with no data. Their movement is NaN, and they have no
     * part in the rotation.
     */
    public static double[] movement(Tucker a, Tucker b, int mode, BitSet leftOut) {
        check(a, b, mode);
        SmallMatrix first = WeightedRows.without(a, mode, leftOut);
        SmallMatrix second = WeightedRows.without(b, mode, leftOut);
        SmallMatrix aligned = second.times(nearestRotation(second.transpose().times(first)));
        double[] movement = new double[first.rows()];
        for (int row = 0; row < movement.length; row++) {
            double squared = 0;
            for (int j = 0; j < first.columns(); j++) {
                squared += first.get(row, j) * (first.get(row, j) - 2 * aligned.get(row, j));
            }
            for (int j = 0; j < second.columns(); j++) {
                squared += second.get(row, j) * second.get(row, j);
            }
            movement[row] = leftOut.get(row) ? Double.NaN : Math.sqrt(Math.max(0, squared));
        }
        return movement;
    }

    /**
     * Each {@link #movement} as a share of the root mean square length of a row. The n rows that are compared have the
     * norm 1 together, so this is the movement times the root of n. NaN stays NaN.
     */
    public static double[] sizes(double[] movement) {
        long compared =
                Arrays.stream(movement).filter(moved -> !Double.isNaN(moved)).count();
        return Arrays.stream(movement)
                .map(moved -> moved * Math.sqrt((double) compared))
                .toArray();
    }

    /**
     * At most 10 rows, those with the largest {@link #movement} first. Only rows that stand out from the others are listed,
     * and so perhaps none, unless the patterns changed among the others too.
     */
    public static int[] movedMost(Tucker a, Tucker b, int mode, BitSet leftOut) {
        double[] movement = movement(a, b, mode, leftOut);
        int[] standingOut = standingOut(movement);
        // The filled values of a row that is left out may turn a span too.
        return leftOut.isEmpty() && turn(a, b, mode, standingOut) > LEAST_TURN ? furthest(movement, 0) : standingOut;
    }

    /** The norm of the part of one factor's weighted rows that lies outside the other's span, but for some rows. */
    private static double turn(Tucker a, Tucker b, int mode, int[] except) {
        SmallMatrix points = WeightedRows.of(a, mode);
        SmallMatrix span = wide(b.factor(mode));
        double[] outside = span.times(span.transpose().times(points)).values();
        Arrays.setAll(outside, at -> points.values()[at] - outside[at]);
        for (int row : except) {
            Arrays.fill(outside, row * points.columns(), (row + 1) * points.columns(), 0);
        }
        return Math.sqrt(Arrays.stream(outside).map(value -> value * value).sum());
    }

    /** The rows whose size exceeds 0.25, and also either 1 or twice the median. */
    static int[] standingOut(double[] movement) {
        double[] sizes = sizes(movement);
        double[] rising = Arrays.stream(sizes)
                .filter(size -> !Double.isNaN(size))
                .sorted()
                .toArray();
        double median = rising.length == 0 ? 0 : rising[(rising.length - 1) / 2];
        return furthest(sizes, Math.max(LEAST_SIZE, Math.min(SURE_SIZE, TIMES_THE_MEDIAN * median)));
    }

    private static int[] furthest(double[] sizes, double least) {
        return IntStream.range(0, sizes.length)
                .filter(row -> sizes[row] > least)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -sizes[row]))
                .limit(MOST_MOVED)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The orthogonal factor of the polar decomposition, which solves the Procrustes problem. */
    private static SmallMatrix nearestRotation(SmallMatrix cross) {
        SymmetricEigen eigen = new SymmetricEigen(cross.rowGram());
        SmallMatrix vectors = eigen.leading(cross.rows());
        SmallMatrix shrunk = SmallMatrix.zeros(cross.rows(), cross.rows());
        Arrays.setAll(shrunk.values(), at -> {
            double value = eigen.value(at % cross.rows());
            return value > NEGLIGIBLE * eigen.value(0) ? vectors.values()[at] / Math.sqrt(value) : 0;
        });
        return shrunk.times(vectors.transpose()).times(cross);
    }

    private static SmallMatrix wide(Matrix factor) {
        return new SmallMatrix(factor.rows(), factor.columns(), Precision.widen(factor.values()));
    }

    private static void check(Tucker a, Tucker b, int mode) {
        if (a.factor(mode).rows() != b.factor(mode).rows()) {
            throw new IllegalArgumentException("mode %d has %d rows in one decomposition and %d in the other"
                    .formatted(mode, a.factor(mode).rows(), b.factor(mode).rows()));
        }
    }
}
