package io.tucket.core.internal.reference;

import io.tucket.core.Matrix;
import io.tucket.core.Tensor;
import io.tucket.core.Tucker;
import io.tucket.core.analysis.Residuals;
import io.tucket.core.internal.backend.HeapWorkspace;
import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.HostTensor;
import io.tucket.core.internal.linalg.Noise;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import io.tucket.core.internal.linalg.TensorView;
import io.tucket.core.internal.stitch.Exponents;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Converged Tucker-ALS on the slices themselves. It shares only the matrix products with the stitch. */
public final class ScratchAls {
    private static final int MOST_SWEEPS = 30;
    private static final double SETTLED = 1e-5;
    /** The first sweeps run wider, which steers a random start away from poor local optima. */
    private static final int WIDE_SWEEPS = 2;

    private static final int EXTRA_RANK = 6;
    /** Smaller errors count as exact. */
    private static final double ERROR_FLOOR = 1e-4;

    private ScratchAls() {}

    /** How much larger an answer's error is than this method's, as a share. */
    public static double excess(Kernels kernels, Tucker answer, List<float[]> slices, int[] shape, int[] ranks) {
        double best = error(decompose(kernels, slices, shape, ranks), slices);
        return Math.max(error(answer, slices), ERROR_FLOOR) / Math.max(best, ERROR_FLOOR) - 1;
    }

    /** The true relative error, cell by cell in double precision. */
    public static double error(Tucker tucker, List<float[]> slices) {
        double[] roots = new Residuals(tucker, slices::get, unused -> new BitSet()).rootMeanSquares(0);
        double missed = Arrays.stream(roots).map(root -> root * root).sum() * slices.get(0).length;
        return missed == 0 ? 0 : Math.sqrt(missed / energy(slices));
    }

    public static Tucker decompose(Kernels kernels, List<float[]> slices, int[] shape, int[] asked) {
        int[] sizes = Shapes.prepend(slices.size(), shape);
        double energy = energy(slices);
        float[] values = new float[Shapes.cells(sizes)];
        float[] scales = new float[slices.size()];
        Arrays.fill(scales, Math.scalb(1f, -Exponents.forEnergy(energy)));
        HeapWorkspace.join(slices, scales, values, 0);
        HeapWorkspace heap = new HeapWorkspace(kernels);
        TensorView x = new TensorView(heap.upload(values, 1, values.length), sizes);
        Matrix[] factors = new Matrix[sizes.length];
        int[] wide = ranks(sizes, asked, EXTRA_RANK);
        for (int mode = 0; mode < sizes.length; mode++) {
            factors[mode] = matrix(heap, Noise.matrix(heap, sizes[mode], wide[mode], mode));
        }
        double scaledEnergy = energy * scales[0] * scales[0];
        double kept = 0;
        for (int sweep = 0; ; sweep++) {
            HostTensor core = sweep(heap, x, factors, sweep < WIDE_SWEEPS ? wide : ranks(sizes, asked, 0));
            double gain = Math.abs(core.energy() - kept);
            kept = core.energy();
            double noticeable = Math.max(SETTLED * (scaledEnergy - kept), 2e-7 * scaledEnergy);
            if (sweep > WIDE_SWEEPS && (gain <= noticeable || sweep >= MOST_SWEEPS)) {
                double[] unscaled =
                        Arrays.stream(core.values()).map(v -> v / scales[0]).toArray();
                return new Tucker(new Tensor(core.shape(), unscaled), List.of(factors), energy);
            }
        }
    }

    private static HostTensor sweep(HeapWorkspace heap, TensorView x, Matrix[] factors, int[] ranks) {
        try (heap) {
            TensorView brief = x;
            TensorView others = x;
            for (int mode = 0; mode < factors.length; mode++) {
                others = brief;
                for (int other = 1; other < factors.length; other++) {
                    others = other == mode ? others : others.project(heap, other, view(heap, factors[other]));
                }
                factors[mode] = leading(heap, host(heap, others).unfold(mode), ranks[mode]);
                brief = mode == 0 ? x.project(heap, 0, view(heap, factors[0])) : brief;
            }
            return host(heap, others.project(heap, factors.length - 1, view(heap, factors[factors.length - 1])));
        }
    }

    private static Matrix leading(Workspace heap, SmallMatrix unfolding, int rank) {
        if (unfolding.rows() <= unfolding.columns()) {
            return matrix(
                    heap, new SymmetricEigen(unfolding.rowGram()).leading(rank).upload(heap));
        }
        SmallMatrix right = new SymmetricEigen(unfolding.transpose().rowGram()).leading(rank);
        return matrix(heap, Qr.orthonormalise(heap, unfolding.times(right).upload(heap), Qr.FINE));
    }

    private static int[] ranks(int[] sizes, int[] asked, int extra) {
        int[] ranks = new int[sizes.length];
        Arrays.setAll(ranks, mode -> Math.min(sizes[mode], asked[mode] + extra));
        return Shapes.attainable(ranks);
    }

    private static double energy(List<float[]> slices) {
        return slices.stream()
                .mapToDouble(slice -> ScalarKernels.exactSumOfSquares(slice, 0, slice.length))
                .sum();
    }

    private static HostTensor host(Workspace heap, TensorView tensor) {
        return new HostTensor(tensor.shape(), Precision.widen(heap.download(tensor.data())));
    }

    private static Matrix matrix(Workspace heap, MatrixView view) {
        return new Matrix(view.rows(), view.columns(), heap.download(view));
    }

    private static MatrixView view(Workspace heap, Matrix matrix) {
        return heap.upload(matrix.values(), matrix.rows(), matrix.columns());
    }
}
