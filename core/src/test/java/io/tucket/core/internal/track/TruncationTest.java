package io.tucket.core.internal.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.ScalarKernels;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TruncationTest {
    private static final int COUNT = 4;
    private static final int HEIGHT = 12;
    private static final int CELLS = 30;
    private static final float FADED = 0.9f;
    private static final float NEW = 0.1f;

    /** Pattern i is cell i at a length of 8, 6, 4 or 2. The new rows are noise with a deviation of 1. */
    private final float[] stack = new float[HEIGHT * CELLS];

    TruncationTest() {
        Random random = new Random(1);
        for (int pattern = 0; pattern < COUNT; pattern++) {
            stack[pattern * CELLS + pattern] = 2 * (COUNT - pattern);
        }
        for (int at = COUNT * CELLS; at < stack.length; at++) {
            stack[at] = (float) random.nextGaussian();
        }
    }

    private Truncation truncation() {
        float[] scales = new float[HEIGHT];
        Arrays.fill(scales, NEW);
        Arrays.fill(scales, 0, COUNT, FADED);
        return new Truncation(new ScalarKernels(), new MatrixView(stack, 0, HEIGHT, CELLS, false), scales, COUNT);
    }

    /** The fit depends on the patterns only through this product. */
    private static double[] covariance(float[] rows) {
        double[] covariance = new double[CELLS * CELLS];
        for (int at = 0; at < rows.length; at += CELLS) {
            for (int entry = 0; entry < covariance.length; entry++) {
                covariance[entry] += rows[at + entry / CELLS] * rows[at + entry % CELLS];
            }
        }
        return covariance;
    }

    @Test
    void onePowerStepGivesTheCovarianceOfTheEigenproblem() {
        double[] exact = covariance(truncation().byEigenproblem());
        double weakest = exact[3 * CELLS + 3];

        assertThat(covariance(truncation().byPowerStep())).containsExactly(exact, within(weakest / 100));
        assertThat(exact[0]).isCloseTo(64 * FADED * FADED, within(0.3));
    }

    @Test
    void aStrongNewDirectionReplacesTheWeakestAtOnce() {
        int cell = CELLS - 1;
        Arrays.fill(stack, COUNT * CELLS, (COUNT + 1) * CELLS, 0);
        stack[COUNT * CELLS + cell] = 5 / NEW;

        assertThat(truncation().byPowerStep()).isNull();
        double[] covariance = covariance(truncation().rows());
        assertThat(covariance[cell * CELLS + cell]).isCloseTo(25, within(0.3));
        assertThat(covariance[3 * CELLS + 3]).isCloseTo(0, within(0.01));
    }

    @Test
    void anEmptyPatternIsFilledFromTheNewRows() {
        Arrays.fill(stack, (COUNT - 1) * CELLS, COUNT * CELLS, 0);

        assertThat(truncation().byPowerStep()).isNull();
        float[] last = Arrays.copyOfRange(truncation().rows(), (COUNT - 1) * CELLS, COUNT * CELLS);
        assertThat(new ScalarKernels().sumOfSquares(last, 0, CELLS)).isGreaterThan(CELLS * NEW * NEW);
    }
}
