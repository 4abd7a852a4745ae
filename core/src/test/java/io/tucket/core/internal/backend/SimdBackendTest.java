package io.tucket.core.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tucket.core.Samples;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SimdBackendTest extends BackendContract {
    @Override
    protected String name() {
        return "simd";
    }

    @Test
    void sumsAndSignsEqualTheScalarTwinsAtEveryShortLength() {
        Kernels simd = Backends.fastestKernels();
        Kernels scalar = new ScalarKernels();
        Random random = new Random(2);
        for (int rows = 1; rows < 150; rows++) {
            int columns = 1 + rows % 17;
            float[] values = Samples.gaussian(random, rows * columns, 1);
            float[] copy = values.clone();
            assertThat(simd.sumOfSquares(values, 1, values.length - 1))
                    .isCloseTo(scalar.sumOfSquares(values, 1, values.length - 1), withinPercentage(1e-4));
            assertThat(simd.orientColumns(values, columns)).isEqualTo(scalar.orientColumns(copy, columns));
            assertThat(values).isEqualTo(copy);
        }
    }
}
