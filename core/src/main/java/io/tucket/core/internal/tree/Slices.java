package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.TensorView;
import io.tucket.core.internal.stitch.Exponents;
import io.tucket.core.internal.stitch.Piece;
import io.tucket.core.internal.stitch.Stitch;
import io.tucket.core.internal.stitch.Stitched;
import io.tucket.core.internal.stitch.TimeRows;
import io.tucket.core.internal.stitch.WideSlices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns slices into nodes, nodes into their parents, and nodes back into slices. */
final class Slices {
    private static final float[] IDENTITY = new float[0];
    /** Outside these bounds, float squares may have overflowed or underflowed. */
    private static final double LEAST_SAFE_ENERGY = 1e-20;

    private static final double MOST_SAFE_ENERGY = 1e30;

    private final TreeLayout layout;
    private final Dispatcher backend;
    private final int[] storedShape;
    private final int[] storedRanks;
    private final float[][] identities;
    /** A slice is {@code before x size x after} around its lead mode. */
    private final int before;

    private final int size;
    private final int after;

    private @Nullable WideSlices wide;

    /** A slice divided by two to the power {@code exponent}, and its energy before that. */
    private record Scaled(float[] values, int exponent, double energy) {}

    Slices(TreeLayout layout, Dispatcher backend) {
        this.layout = layout;
        this.backend = backend;
        int[] shape = Shapes.prepend(1, layout.shape());
        storedShape = layout.inStoredOrder(shape);
        storedRanks = layout.inStoredOrder(layout.storedRanks());
        identities = new float[shape.length][];
        Arrays.fill(identities, IDENTITY);
        before = Shapes.product(shape, 0, layout.lead());
        size = shape[layout.lead()];
        after = Shapes.product(shape, layout.lead() + 1, shape.length);
    }

    Stitch stitch(List<Piece> pieces) {
        return new Stitch(pieces, storedShape, storedRanks);
    }

    /** How many slices {@link #toNodes} takes at once. */
    int batchSize() {
        return layout.compressed() ? wide().batchSize() : 1;
    }

    private WideSlices wide() {
        if (wide == null) {
            wide = new WideSlices(backend, storedShape, storedRanks);
        }
        return wide;
    }

    /** Throws what {@link #toNode} would throw for bad values. */
    void check(float[] values) {
        energy(values);
    }

    /** Turns a slice into a node that shares no memory with {@code values}. */
    Node toNode(float[] values) {
        if (layout.compressed()) {
            return toNodes(List.of(values)).get(0);
        }
        Scaled slice = scale(values);
        float[] core = transposeEach(slice.values(), size, after);
        return new Node(
                storedShape, slice.exponent(), new double[] {slice.energy()}, core, identities, RowShares.UNKNOWN);
    }

    /** The same for at most a batch of wide slices. */
    List<Node> toNodes(List<float[]> values) {
        List<Scaled> slices = values.stream().map(this::scale).toList();
        List<Stitched> own = slices.isEmpty()
                ? List.of()
                : wide().decompose(slices.stream().map(this::piece).toList());
        return IntStream.range(0, slices.size())
                .mapToObj(i -> node(slices.get(i), own.get(i)))
                .toList();
    }

    private Scaled scale(float[] values) {
        double energy = energy(values);
        int exponent = Exponents.forEnergy(energy);
        return new Scaled(exponent == 0 ? values : scaled(values, -exponent), exponent, energy);
    }

    private Piece piece(Scaled slice) {
        // Products read a transposed matrix in place, so a wide slice need not be reordered.
        boolean leadFirst = before == 1 && after > 1;
        float[] core = leadFirst || after == 1 ? slice.values() : transposeEach(slice.values(), size, after);
        return new Piece(
                storedShape, core, identities, slice.exponent(), leadFirst, TimeRows.identity(1), slice.energy());
    }

    private Node node(Scaled slice, Stitched own) {
        RowShares shares = new RowShares(backend.kernels(), layout.shape());
        shares.add(slice.values(), weight(slice.exponent(), slice.energy()));
        return new Node(
                own.shape(),
                own.exponent(),
                new double[] {slice.energy()},
                own.core(),
                own.factors(),
                shares.finish(layout.shape().length - 1));
    }

    /** Stitches nodes of one length that follow each other. */
    Node parent(List<Node> children) {
        int each = children.get(0).energies().length;
        List<Piece> pieces = new ArrayList<>(children.size());
        double[] energies = new double[children.size() * each];
        for (Node child : children) {
            System.arraycopy(child.energies(), 0, energies, pieces.size() * each, each);
            pieces.add(Hit.piece(child));
        }
        Stitch stitch = stitch(pieces);
        Stitched node = stitch.node(backend);
        float[] rowShares = rowShares(children, stitch.energy());
        return new Node(node.shape(), node.exponent(), energies, node.core(), node.factors(), rowShares);
    }

    /** The rows' shares in a node with these children, which have this energy together. */
    private float[] rowShares(List<Node> children, double energy) {
        if (layout.compressed() || children.get(0).energies().length > 1) {
            return RowShares.ofParent(children, energy);
        }
        RowShares shares = new RowShares(backend.kernels(), Arrays.copyOfRange(storedShape, 1, storedShape.length));
        for (Node slice : children) {
            // A slice of zeros has exponent 0. Beside tiny data its weight could overflow.
            shares.add(slice.core(), slice.energies()[0] == 0 ? 0 : weight(slice.exponent(), energy));
        }
        return shares.finish(layout.lead() - 1);
    }

    /** What turns the square of a number that was divided by two to this power into a share of the energy. */
    private static double weight(int exponent, double energy) {
        return energy == 0 ? 0 : Math.scalb(1 / energy, 2 * exponent);
    }

    /** The slice's own node, or its block's once the slice has aged out. */
    NodeAddress lowestNode(TreeSpan span, long index) {
        int level = index < span.firstWhole() ? layout.blockLevel() : 0;
        return new NodeAddress(level, index >> level);
    }

    /** Rebuilds one of a node's slices in the slice's own mode order. It is approximate if the node has factors. */
    float[] fromNode(Node node, int slice) {
        return transposeEach(inStoredOrder(node, slice, 0), after, size);
    }

    /** The same in stored order, and divided by two to the power {@code exponent}. It may be the node's own core. */
    float[] inStoredOrder(Node node, int slice, int exponent) {
        boolean whole = node.energies().length == 1 && !layout.compressed();
        float[] stored = whole ? node.core() : expand(node, slice);
        return node.exponent() == exponent ? stored : scaled(stored, node.exponent() - exponent);
    }

    private float[] expand(Node node, int slice) {
        return backend.onHeap(heap -> {
            int[] shape = node.shape();
            TensorView x = new TensorView(heap.upload(node.core(), 1, node.core().length), shape);
            for (int mode = 0; mode < shape.length; mode++) {
                float[] factor = node.factors()[mode];
                if (factor.length > 0) {
                    MatrixView rows = heap.upload(factor, factor.length / shape[mode], shape[mode]);
                    x = x.project(heap, mode, (mode == 0 ? rows.rows(slice, 1) : rows).transpose());
                } else if (mode == 0) {
                    x = x.cut(slice, 1);
                }
            }
            return heap.download(x.data());
        });
    }

    private double energy(float[] values) {
        if (values.length != before * size * after) {
            throw new IllegalArgumentException("a %s slice has %d values, not %d"
                    .formatted(Shapes.text(layout.shape()), layout.cells(), values.length));
        }
        double energy = safeEnergy(backend.kernels(), values);
        if (!Double.isFinite(energy)) {
            throw new IllegalArgumentException("a slice must not hold NaN or infinity; fill missing cells first");
        }
        return energy;
    }

    /** The sum of squares of numbers of any size. */
    static double safeEnergy(Kernels kernels, float[] values) {
        double energy = kernels.sumOfSquares(values, 0, values.length);
        return energy > LEAST_SAFE_ENERGY && energy < MOST_SAFE_ENERGY
                ? energy
                : ScalarKernels.exactSumOfSquares(values, 0, values.length);
    }

    private static float[] scaled(float[] values, int exponent) {
        double scale = Math.scalb(1.0, exponent);
        float[] scaled = new float[values.length];
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = (float) (values[i] * scale);
        }
        return scaled;
    }

    /** A copy with each {@code rows x columns} matrix transposed. */
    private static float[] transposeEach(float[] values, int rows, int columns) {
        if (rows == 1 || columns == 1) {
            return values.clone();
        }
        float[] transposed = new float[values.length];
        for (int start = 0; start < values.length; start += rows * columns) {
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < rows; i++) {
                    transposed[start + j * rows + i] = values[start + i * columns + j];
                }
            }
        }
        return transposed;
    }
}
