package io.tucket.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.Samples;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SymmetricEigenTest {
    @Property(tries = 200, seed = "4")
    void vectorsAreOrthonormalAndDiagonalise(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 24) int size,
            @ForAll @IntRange(min = 1, max = 30) int rank) {
        double[] values = Precision.widen(Samples.gaussian(new Random(seed), size * rank, 1));
        SmallMatrix gram = new SmallMatrix(size, rank, values).rowGram();
        SymmetricEigen eigen = new SymmetricEigen(gram);
        SmallMatrix vectors = eigen.leading(size);
        SmallMatrix diagonal = SmallMatrix.zeros(size, size);
        for (int i = 0; i < size; i++) {
            diagonal.values()[i * size + i] = eigen.value(i);
            assertThat(eigen.value(i)).isLessThanOrEqualTo(eigen.value(Math.max(0, i - 1)));
        }
        assertThat(vectors.rowGram().values())
                .containsExactly(SmallMatrix.identity(size).values(), within(1e-12));
        assertThat(vectors.transpose().times(gram).times(vectors).values())
                .containsExactly(diagonal.values(), within(1e-8 * eigen.value(0)));
    }
}
