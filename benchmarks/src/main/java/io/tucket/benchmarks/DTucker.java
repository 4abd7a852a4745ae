package io.tucket.benchmarks;

import io.tucket.core.Tucker;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.backend.HeapWorkspace;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.linalg.HostTensor;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.Subspaces;
import io.tucket.core.internal.linalg.TensorView;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * D-Tucker (Jang and Kang, ICDE 2020), for three modes. The two largest modes are the rows and the columns of a stack of
 * matrices, and the smallest numbers them. Each matrix is replaced by its randomized SVD once. A query cuts its range out
 * of those SVDs, and runs Tucker-ALS on them without multiplying them out.
 */
final class DTucker {
    private static final int STACK = 0;
    private static final int ROWS = 1;
    private static final int COLUMNS = 2;
    private static final int OVERSAMPLING = 6;
    private static final int POWER_STEPS = 2;

    private final RivalAls als;
    private final HeapWorkspace heap;
    /** The tensor's modes that serve as the stack, the rows and the columns. */
    private final int[] modes;

    private final List<Svd> stored;

    /** A matrix as {@code left} times the transpose of {@code right}. The left one holds the singular values. */
    private record Svd(MatrixView left, MatrixView right) {
        Svd transpose() {
            return new Svd(right, left);
        }
    }

    DTucker(Data data) {
        als = new RivalAls(data);
        heap = als.heap;
        int[] sizes = Shapes.prepend(data.slices().size(), data.shape());
        if (sizes.length != 3) {
            throw new IllegalArgumentException("D-Tucker is written for 3 modes, and not for " + Shapes.text(sizes));
        }
        List<Integer> rising = IntStream.range(0, 3)
                .boxed()
                .sorted(Comparator.comparingInt(mode -> sizes[mode]))
                .toList();
        modes = new int[] {rising.get(0), rising.get(2), rising.get(1)};
        int rank = Math.min(sizes[modes[COLUMNS]], Math.max(data.ranks()[modes[ROWS]], data.ranks()[modes[COLUMNS]]));
        stored = IntStream.range(0, sizes[modes[STACK]])
                .mapToObj(index -> svd(matrix(data, sizes, index), rank))
                .toList();
    }

    private MatrixView matrix(Data data, int[] sizes, int index) {
        int rows = sizes[modes[ROWS]];
        int columns = sizes[modes[COLUMNS]];
        float[] values = new float[rows * columns];
        int[] cell = new int[3];
        cell[modes[STACK]] = index;
        for (int at = 0; at < values.length; at++) {
            cell[modes[ROWS]] = at / columns;
            cell[modes[COLUMNS]] = at % columns;
            values[at] = data.slice(cell[0])[cell[1] * sizes[2] + cell[2]];
        }
        return heap.upload(values, rows, columns);
    }

    private Svd svd(MatrixView matrix, int rank) {
        try (heap) {
            MatrixView right = leading(heap.times(matrix.transpose(), leading(matrix, rank)), rank);
            return new Svd(als.keep(heap.times(matrix, right)), right);
        }
    }

    Tucker query(TreeTiming.Span span, RivalAls.Rule rule) {
        List<Svd> svds = cut(span.from(), span.to() - span.from());
        List<Svd> transposed = svds.stream().map(Svd::transpose).toList();
        int[] asked = als.ranks(span);
        int[] ranks = Arrays.stream(modes).map(mode -> asked[mode]).toArray();
        MatrixView[] factors = new MatrixView[3];

        // The initialisation takes the modes in turn, each after a projection on the factors found so far.
        factors[ROWS] = leading(sideBySide(svds.stream().map(Svd::left).toList()), ranks[ROWS]);
        TensorView projected = times(transposed, factors[ROWS]);
        factors[COLUMNS] = leading(
                sideBySide(IntStream.range(0, svds.size())
                        .mapToObj(index -> projected.cut(index, 1).fibres())
                        .toList()),
                ranks[COLUMNS]);
        TensorView first = updateStack(svds, factors, ranks[STACK]);

        TensorView core = als.iterate(span, rule, first, () -> {
            factors[ROWS] = leading(unfolding(times(svds, factors[COLUMNS]), factors[STACK]), ranks[ROWS]);
            factors[COLUMNS] = leading(unfolding(times(transposed, factors[ROWS]), factors[STACK]), ranks[COLUMNS]);
            return updateStack(svds, factors, ranks[STACK]);
        });
        return inTensorOrder(span, core, factors);
    }

    private List<Svd> cut(int from, int count) {
        if (modes[STACK] == 0) {
            return stored.subList(from, from + count);
        }
        return stored.stream()
                .map(svd -> modes[ROWS] == 0
                        ? new Svd(svd.left().rows(from, count), svd.right())
                        : new Svd(svd.left(), svd.right().rows(from, count)))
                .toList();
    }

    /** Finds the stack's factor from the other two, and returns the core. */
    private TensorView updateStack(List<Svd> svds, MatrixView[] factors, int rank) {
        TensorView stack =
                TensorView.allocate(heap, new int[] {svds.size(), factors[ROWS].columns(), factors[COLUMNS].columns()});
        for (int index = 0; index < svds.size(); index++) {
            heap.multiply(Product.of(
                    heap.times(factors[ROWS].transpose(), svds.get(index).left()),
                    heap.times(svds.get(index).right().transpose(), factors[COLUMNS]),
                    stack.cut(index, 1).fibres()));
        }
        factors[STACK] = leading(stack.rows(), rank);
        return stack.project(heap, STACK, factors[STACK]);
    }

    /** The stack of each matrix times a factor. */
    private TensorView times(List<Svd> svds, MatrixView factor) {
        TensorView stack = TensorView.allocate(
                heap, new int[] {svds.size(), svds.get(0).left().rows(), factor.columns()});
        for (int index = 0; index < svds.size(); index++) {
            Svd svd = svds.get(index);
            heap.multiply(Product.of(
                    svd.left(),
                    heap.times(svd.right().transpose(), factor),
                    stack.cut(index, 1).fibres()));
        }
        return stack;
    }

    /** A stack projected on its own factor, with one row for each row of its matrices. */
    private MatrixView unfolding(TensorView stack, MatrixView factor) {
        return heap.times(stack.rows().transpose(), factor).withColumns(stack.shape()[COLUMNS] * factor.columns());
    }

    private MatrixView sideBySide(List<MatrixView> matrices) {
        int columns = matrices.get(0).columns();
        MatrixView joined = heap.allocate(matrices.get(0).rows(), matrices.size() * columns);
        for (int row = 0, at = joined.offset(); row < joined.rows(); row++) {
            for (MatrixView matrix : matrices) {
                System.arraycopy(matrix.memory(), matrix.offset() + row * columns, joined.memory(), at, columns);
                at += columns;
            }
        }
        return joined;
    }

    /** The leading left singular vectors. A randomized SVD finds them, unless the matrix has few rows. */
    private MatrixView leading(MatrixView matrix, int rank) {
        int width = rank + OVERSAMPLING;
        Subspaces.Leading found = matrix.rows() <= width || matrix.columns() < rank
                ? Subspaces.ofMode(heap, new TensorView(matrix, new int[] {matrix.rows(), matrix.columns()}), 0, rank)
                : Subspaces.strongest(heap, Subspaces.ofColumns(heap, matrix, width, null, POWER_STEPS), rank);
        return als.keep(found.basis());
    }

    private Tucker inTensorOrder(TreeTiming.Span span, TensorView core, MatrixView[] factors) {
        HostTensor moved = new HostTensor(core.shape(), Precision.widen(heap.download(core.data())));
        MatrixView[] ordered = new MatrixView[3];
        int[] order = modes;
        for (int mode = 0; mode < 3; mode++) {
            int place = Arrays.stream(order).boxed().toList().indexOf(mode);
            moved = moved.move(place, mode);
            order = Shapes.move(order, place, mode);
            ordered[modes[mode]] = factors[mode];
        }
        float[] values = Precision.narrow(moved.values());
        return als.answer(span, new TensorView(heap.upload(values, 1, values.length), moved.shape()), ordered);
    }
}
