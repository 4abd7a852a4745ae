package io.tucket.core.internal.cluster;

import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.Random;

/** The rows of a matrix as points. */
public final class Points {
    /** Points closer than this differ only by rounding. All points together have the norm 1. */
    private static final double GRAIN = 1e-6;

    private static final int SEED = 2024;

    private Points() {}

    /** The given rows, rounded so that those which differ only by rounding errors are equal. */
    public static SmallMatrix rounded(SmallMatrix all, int[] rows) {
        SmallMatrix points = pick(all, rows);
        double[] values = points.values();
        for (int at = 0; at < values.length; at++) {
            values[at] = Math.round(values[at] / GRAIN) * GRAIN;
        }
        return points;
    }

    static SmallMatrix pick(SmallMatrix all, int[] rows) {
        int width = all.columns();
        SmallMatrix picked = SmallMatrix.zeros(rows.length, width);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(all.values(), rows[i] * width, picked.values(), i * width, width);
        }
        return picked;
    }

    /** A seeded choice of at most so many points. Every n-th point would see only one hour of a daily cycle. */
    static SmallMatrix sample(SmallMatrix all, int most) {
        if (all.rows() <= most) {
            return all;
        }
        return pick(
                all,
                new Random(SEED)
                        .ints(0, all.rows())
                        .distinct()
                        .limit(most)
                        .sorted()
                        .toArray());
    }

    static double squaredDistance(SmallMatrix a, int rowOfA, SmallMatrix b, int rowOfB) {
        int width = a.columns();
        double sum = 0;
        for (int j = 0; j < width; j++) {
            double gap = a.values()[rowOfA * width + j] - b.values()[rowOfB * width + j];
            sum += gap * gap;
        }
        return sum;
    }

    /** The squared distance between each two points. */
    static double[][] squaredDistances(SmallMatrix points) {
        double[][] squares = new double[points.rows()][points.rows()];
        for (int i = 0; i < squares.length; i++) {
            for (int j = 0; j < i; j++) {
                squares[i][j] = squaredDistance(points, i, points, j);
                squares[j][i] = squares[i][j];
            }
        }
        return squares;
    }
}
