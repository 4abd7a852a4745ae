package io.tucket.core.internal.cp;

import io.tucket.core.internal.linalg.HostTensor;
import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Multiplies a core by each component's vectors in all modes but one, which is the large product of CP-ALS.
 *
 * <pre>{@code
 * M_n[c] = G ×_m a_m[c]' for every mode m but n      r_n numbers for each component c
 * }</pre>
 *
 * <p>The largest mode is multiplied out first, and all other modes share that partial product. The largest mode itself
 * starts from the second largest. A sweep thus passes over the core twice, however many modes it has.
 */
final class CoreProducts {
    private final int[] shape;
    private final int[] order;
    private final double[][] byLargest;
    private final double[][] bySecond;
    private final double[][] withoutLargest;
    private final double[] withoutSecond;
    private final double[] scratch;

    /** The core has at least two modes. */
    CoreProducts(HostTensor core, int components) {
        shape = core.shape();
        order = IntStream.range(0, shape.length)
                .boxed()
                .sorted(Comparator.comparingInt(mode -> -shape[mode]))
                .mapToInt(Integer::intValue)
                .toArray();
        byLargest = rows(core.unfold(order[0]));
        bySecond = rows(core.unfold(order[1]));
        withoutLargest = new double[components][byLargest[0].length];
        withoutSecond = new double[bySecond[0].length];
        scratch = new double[withoutSecond.length];
    }

    /** The mode that a sweep must update at this step. */
    int modeAt(int step) {
        return order[step];
    }

    /** Writes M_n of this step's mode to {@code products}. A sweep takes its steps in order. */
    void multiply(int step, double[][][] vectors, double[][] products) {
        for (int c = 0; c < products.length; c++) {
            if (step == 0) {
                combine(bySecond, vectors[order[1]][c], withoutSecond);
                finish(withoutSecond, order[1], order[0], vectors, c, products[c]);
                continue;
            }
            if (step == 1) {
                combine(byLargest, vectors[order[0]][c], withoutLargest[c]);
            }
            finish(withoutLargest[c], order[0], order[step], vectors, c, products[c]);
        }
    }

    /** Multiplies out the modes before {@code kept} from the front, and those after it from the back. */
    private void finish(double[] partial, int done, int kept, double[][][] vectors, int component, double[] product) {
        double[] from = partial;
        int length = partial.length;
        for (int mode = shape.length - 1; mode > kept; mode--) {
            if (mode != done) {
                length /= shape[mode];
                reduce(from, vectors[mode][component], length, shape[mode], 1);
                from = scratch;
            }
        }
        for (int mode = 0; mode < kept; mode++) {
            if (mode != done) {
                length /= shape[mode];
                reduce(from, vectors[mode][component], length, 1, length);
                from = scratch;
            }
        }
        System.arraycopy(from, 0, product, 0, length);
    }

    /** {@code scratch[j] = Σ_i vector[i] from[j outer + i inner]}. No sum reads below j, so this can work in place. */
    private void reduce(double[] from, double[] vector, int length, int outer, int inner) {
        for (int j = 0; j < length; j++) {
            double sum = 0;
            for (int i = 0, at = j * outer; i < vector.length; i++, at += inner) {
                sum += vector[i] * from[at];
            }
            scratch[j] = sum;
        }
    }

    /** {@code sum = Σ_i weights[i] rows[i]}. Each row is an array of its own, so that the compiler vectorises this. */
    private static void combine(double[][] rows, double[] weights, double[] sum) {
        Arrays.fill(sum, 0);
        int i = 0;
        for (; i + 2 <= rows.length; i += 2) {
            addTwo(rows[i], weights[i], rows[i + 1], weights[i + 1], sum);
        }
        if (i < rows.length) {
            addTwo(rows[i], weights[i], rows[i], 0, sum);
        }
    }

    private static void addTwo(double[] x, double a, double[] y, double b, double[] sum) {
        for (int j = 0; j < sum.length; j++) {
            sum[j] += a * x[j] + b * y[j];
        }
    }

    static double[][] rows(SmallMatrix matrix) {
        double[][] rows = new double[matrix.rows()][];
        int width = matrix.columns();
        Arrays.setAll(rows, row -> Arrays.copyOfRange(matrix.values(), row * width, (row + 1) * width));
        return rows;
    }
}
