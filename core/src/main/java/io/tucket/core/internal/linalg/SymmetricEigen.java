package io.tucket.core.internal.linalg;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.RowKernels;
import io.tucket.core.internal.backend.ScalarRowKernels;
import io.tucket.core.internal.backend.Workspace;

/**
 * Eigenvalues and eigenvectors of a symmetric matrix, largest first: Householder reduction to tridiagonal form, then
 * implicit QR steps with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3).
 */
public final class SymmetricEigen {
    private static final double NEGLIGIBLE = 0x1p-52;
    /** A rough solution drops off-diagonal entries below this share of their smaller neighbour. */
    private static final double ROUGH = 1e-4;

    private static final double SMALLEST_SQUARE = 1e-290;
    private static final int MOST_STEPS_PER_VALUE = 40;

    private final int size;
    private final double[] diagonal;
    private final double[] offDiagonal;
    private final int stride;
    private final RowKernels loops;

    /** Each row is one vector. */
    private final double[] vectors;

    private final int[] order;
    private final double scale;

    private final double tolerance;

    public SymmetricEigen(SmallMatrix matrix) {
        this(matrix, 0, ScalarRowKernels.INSTANCE);
    }

    private SymmetricEigen(SmallMatrix matrix, double tolerance, RowKernels loops) {
        this.tolerance = tolerance;
        this.loops = loops;
        size = matrix.rows();
        stride = RowKernels.padded(size);
        diagonal = new double[size];
        offDiagonal = new double[size];
        double largest = Double.MIN_NORMAL;
        for (int i = 0; i < size; i++) {
            largest = Math.max(largest, Math.abs(matrix.get(i, i)));
        }
        scale = largest;
        double[] scaled = new double[size * stride];
        for (int i = 0; i < size; i++) {
            System.arraycopy(matrix.values(), i * size, scaled, i * stride, size);
        }
        double shrink = 1 / scale;
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] *= shrink;
        }
        vectors = accumulate(tridiagonalise(scaled));
        diagonalise();
        order = fallingOrder();
    }

    /** Takes fewer steps, which is enough for a fit: the energy that vectors keep changes with the square of their error. */
    public static SymmetricEigen roughly(SmallMatrix matrix, RowKernels loops) {
        return new SymmetricEigen(matrix, ROUGH, loops);
    }

    public static SymmetricEigen roughly(Workspace workspace, MatrixView matrix) {
        return roughly(SmallMatrix.download(workspace, matrix), workspace.rowKernels());
    }

    public double value(int rank) {
        return diagonal[order[rank]] * scale;
    }

    /** The sum of the largest values. */
    public double sum(int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += value(i);
        }
        return sum;
    }

    /** The vectors of the largest values, as columns. */
    public SmallMatrix leading(int count) {
        double[] columns = new double[size * count];
        for (int j = 0; j < count; j++) {
            for (int i = 0; i < size; i++) {
                columns[i * count + j] = vectors[order[j] * stride + i];
            }
        }
        return new SmallMatrix(size, count, columns);
    }

    /** Returns a vector v for each reflector I - v v'. It is zero where a step needs no reflector. */
    private double[][] tridiagonalise(double[] a) {
        double[][] reflectors = new double[size][];
        double[] w = new double[stride];
        for (int k = 0; k < size; k++) {
            int next = k + 1;
            int length = size - next;
            double[] v = new double[stride];
            reflectors[k] = v;
            int row = k * stride;
            diagonal[k] = a[row + k];
            double norm = Math.sqrt(SmallMatrix.dot(a, row + next, a, row + next, length));
            if (length < 2 || norm < NEGLIGIBLE * NEGLIGIBLE) {
                offDiagonal[k] = length == 1 ? a[row + next] : 0;
                continue;
            }
            offDiagonal[k] = a[row + next] > 0 ? -norm : norm;
            a[row + next] -= offDiagonal[k];
            double weight = 1 / Math.sqrt(norm * Math.abs(a[row + next]));
            for (int i = next; i < size; i++) {
                v[i] = weight * a[row + i];
            }
            loops.combine(a, v, w, next, size);
            double along = SmallMatrix.dot(w, next, v, next, length) / 2;
            for (int i = next; i < size; i++) {
                w[i] -= along * v[i];
            }
            loops.subtractOuter(a, v, w, next, size);
            loops.subtractOuter(a, w, v, next, size);
        }
        return reflectors;
    }

    /** Returns the transposed product of the reflectors. */
    private double[] accumulate(double[][] reflectors) {
        double[] product = new double[size * stride];
        for (int i = 0; i < size; i++) {
            product[i * stride + i] = 1;
        }
        double[] along = new double[stride];
        for (int k = size - 3; k >= 0; k--) {
            loops.combine(product, reflectors[k], along, k + 1, size);
            loops.subtractOuter(product, reflectors[k], along, k + 1, size);
        }
        double[] transposed = new double[product.length];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                transposed[i * stride + j] = product[j * stride + i];
            }
        }
        return transposed;
    }

    private void diagonalise() {
        int last = size - 1;
        for (int steps = MOST_STEPS_PER_VALUE * size; last > 0 && steps > 0; steps--) {
            int first = last;
            while (first > 0 && !splitsAfter(first - 1)) {
                first--;
            }
            if (first == last) {
                last--;
            } else {
                chase(first, last);
            }
        }
    }

    /**
     * Whether an off-diagonal entry counts as zero. A bound of 1e-9 of its neighbours is enough, because the matrices
     * come from floats and the vectors stay orthogonal in any case.
     */
    private boolean splitsAfter(int i) {
        double above = Math.abs(diagonal[i]);
        double below = Math.abs(diagonal[i + 1]);
        return Math.abs(offDiagonal[i])
                <= 1e-9 * (above + below) + tolerance * (above < below ? above : below) + NEGLIGIBLE;
    }

    private void chase(int first, int last) {
        double half = (diagonal[last - 1] - diagonal[last]) / 2;
        double square = offDiagonal[last - 1] * offDiagonal[last - 1];
        double shift = diagonal[last] - square / (half + Math.copySign(Math.sqrt(half * half + square), half));
        double x = diagonal[first] - shift;
        double bulge = offDiagonal[first];
        for (int k = first; k < last; k++) {
            // Each rotation waits for the last one, so the division does not wait for the root.
            double squares = x * x + bulge * bulge;
            double radius = Math.sqrt(squares);
            if (k > first) {
                offDiagonal[k - 1] = radius;
            }
            double cos = 1;
            double sin = 0;
            if (squares > SMALLEST_SQUARE) {
                double reciprocal = 1 / squares;
                cos = x * reciprocal * radius;
                sin = bulge * reciprocal * radius;
                double mixed = (bulge * (diagonal[k + 1] - diagonal[k]) + 2 * x * offDiagonal[k]) * reciprocal;
                diagonal[k] += bulge * mixed;
                diagonal[k + 1] -= bulge * mixed;
                offDiagonal[k] = x * mixed - offDiagonal[k];
            }
            x = offDiagonal[k];
            if (k + 1 < last) {
                bulge = sin * offDiagonal[k + 1];
                offDiagonal[k + 1] *= cos;
            }
            loops.rotate(vectors, k * stride, stride, cos, sin);
        }
    }

    private int[] fallingOrder() {
        int[] sorted = new int[size];
        for (int i = 0; i < size; i++) {
            int at = i;
            for (; at > 0 && diagonal[sorted[at - 1]] < diagonal[i]; at--) {
                sorted[at] = sorted[at - 1];
            }
            sorted[at] = i;
        }
        return sorted;
    }
}
