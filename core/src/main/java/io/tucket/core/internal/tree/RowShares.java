package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.linalg.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sums up each row's share of the energy of some slices, for {@link Node#rowShares}. The slices are read as lines of
 * their last modes, so that the work for each cell is vectorised.
 */
final class RowShares {
    static final float[] UNKNOWN = new float[0];

    private static final int LEAST_LINE = 32;

    private final Kernels kernels;
    private final int[] shape;
    /** The modes from this one on make a line. */
    private final int split;

    private final double[] lines;
    private final float[] places;

    /** @param shape the shape of the slices that will be added */
    RowShares(Kernels kernels, int[] shape) {
        this.kernels = kernels;
        this.shape = shape;
        int first = shape.length - 1;
        while (first > 0 && Shapes.product(shape, first, shape.length) < LEAST_LINE) {
            first--;
        }
        split = first;
        lines = new double[Shapes.product(shape, 0, split)];
        places = new float[Shapes.product(shape, split, shape.length)];
    }

    /** Adds a slice. Its squares times {@code weight} are shares of the energy of all slices. */
    void add(float[] values, double weight) {
        float[] line = new float[places.length];
        float factor = (float) weight;
        for (int number = 0; number < lines.length; number++) {
            lines[number] += weight * kernels.sumOfSquares(values, number * line.length, line.length);
            // The compiler vectorises a loop only if its arrays start at the same index.
            System.arraycopy(values, number * line.length, line, 0, line.length);
            for (int at = 0; at < line.length; at++) {
                places[at] += factor * line[at] * line[at];
            }
        }
    }

    /** The shares in the network's order, in which the last of the added modes has the place {@code lastMode}. */
    float[] finish(int lastMode) {
        float[] shares = new float[Arrays.stream(shape).sum()];
        int at = 0;
        for (int mode : Shapes.move(IntStream.range(0, shape.length).toArray(), shape.length - 1, lastMode)) {
            boolean inLine = mode >= split;
            int after = Shapes.product(shape, mode + 1, inLine ? shape.length : split);
            for (int index = 0; index < (inLine ? places.length : lines.length); ) {
                for (int row = 0; row < shape[mode]; row++) {
                    for (int end = index + after; index < end; index++) {
                        shares[at + row] += inLine ? places[index] : (float) lines[index];
                    }
                }
            }
            at += shape[mode];
        }
        return shares;
    }

    /** A parent's shares, from those of its children. They are unknown if any child's are. */
    static float[] ofParent(List<Node> children, double energy) {
        float[] shares = new float[children.get(0).rowShares().length];
        for (Node child : children) {
            if (child.rowShares().length == 0) {
                return UNKNOWN;
            }
            float weight = energy == 0 ? 0 : (float) (child.energy(0, child.energies().length) / energy);
            for (int row = 0; row < shares.length; row++) {
                shares[row] += weight * child.rowShares()[row];
            }
        }
        return shares;
    }

    /** The shares for a larger shape, whose new rows have none. */
    static float[] padded(float[] shares, int[] from, int[] to) {
        if (shares.length == 0) {
            return shares;
        }
        float[] padded = new float[Arrays.stream(to).sum()];
        for (int mode = 0, read = 0, write = 0; mode < to.length; read += from[mode], write += to[mode++]) {
            System.arraycopy(shares, read, padded, write, from[mode]);
        }
        return padded;
    }

    /** The share of some rows of a mode, which is numbered without time. */
    static double of(float[] shares, int[] shape, int mode, int[] rows) {
        int first = Arrays.stream(shape, 0, mode).sum();
        double share = 0;
        for (int row : rows) {
            share += shares[first + row];
        }
        return share;
    }
}
