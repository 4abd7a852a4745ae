package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.linalg.Shapes;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Gives a node the rows that its network has gained since it was stored. Their cells are zero. */
public final class PaddedNode {
    private PaddedNode() {}

    /**
     * The node as the larger layout would have it.
     *
     * @param slice whether the node is of level 0
     */
    public static Node of(Node node, TreeLayout from, TreeLayout to, boolean slice) {
        int[] modes = IntStream.range(0, node.shape().length).toArray();
        int[] oldOrder = from.inStoredOrder(modes);
        int[] newOrder = to.inStoredOrder(modes);
        int[] places = new int[modes.length];
        int[] shape = new int[modes.length];
        float[][] factors = new float[modes.length][];
        for (int axis = 0; axis < modes.length; axis++) {
            int mode = oldOrder[axis];
            int place = IntStream.of(modes)
                    .filter(each -> newOrder[each] == mode)
                    .findAny()
                    .orElseThrow();
            int rank = node.shape()[axis];
            float[] factor = node.factors()[axis];
            places[axis] = place;
            shape[place] = rank;
            factors[place] = factor;
            if (mode == 0) {
                continue;
            }
            int size = to.shape()[mode - 1];
            if (factor.length > 0) {
                factors[place] = Arrays.copyOf(factor, size * rank);
            } else if (to.storedRanks()[mode] < size && (!slice || to.compressed())) {
                // A stitch expects a factor in every mode that it reduces, unless the piece is a whole slice.
                factors[place] = identityOverZeros(size, rank);
            } else {
                shape[place] = size;
            }
        }
        return new Node(
                shape,
                node.exponent(),
                node.energies(),
                core(node, places, shape),
                factors,
                RowShares.padded(node.rowShares(), from.shape(), to.shape()));
    }

    private static float[] identityOverZeros(int rows, int columns) {
        float[] factor = new float[rows * columns];
        for (int row = 0; row < columns; row++) {
            factor[row * columns + row] = 1;
        }
        return factor;
    }

    /** Copies the core into one of the new shape. Each of its axes goes to the given place. */
    private static float[] core(Node node, int[] places, int[] shape) {
        int[] old = node.shape();
        if (Arrays.equals(old, shape) && places[old.length - 1] == old.length - 1) {
            return node.core();
        }
        int[] strides = IntStream.of(places)
                .map(place -> Shapes.product(shape, place + 1, shape.length))
                .toArray();
        int last = old.length - 1;
        float[] core = new float[Shapes.cells(shape)];
        for (int start = 0; start < node.core().length; start += old[last]) {
            int at = 0;
            for (int axis = last - 1, rest = start / old[last]; axis >= 0; rest /= old[axis--]) {
                at += rest % old[axis] * strides[axis];
            }
            for (int each = 0; each < old[last]; each++) {
                core[at + each * strides[last]] = node.core()[start + each];
            }
        }
        return core;
    }
}
