package io.tucket.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.core.Samples;
import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.backend.HeapWorkspace;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.backend.Workspace;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RowKernelsTest {
    /** A rank below the size gives dependent columns and steps that need no reflector. */
    @Property(tries = 300, seed = "5")
    void factorisationsAreTheSameOnEveryBackEnd(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 35) int size,
            @ForAll @IntRange(min = 1, max = 50) int rank,
            @ForAll boolean rescaleTiny) {
        Workspace scalar = new HeapWorkspace(new ScalarKernels());
        HeapWorkspace simd = new HeapWorkspace(Backends.fastestKernels());
        assertThat(simd.kernels().name()).isEqualTo("simd");
        MatrixView x = scalar.upload(Samples.gaussian(new Random(seed), size * rank, 1), rank, size);
        MatrixView gram = scalar.times(x.transpose(), x);

        assertThat(SymmetricEigen.roughly(simd, gram).leading(size).values())
                .isEqualTo(SymmetricEigen.roughly(scalar, gram).leading(size).values());
        Cholesky actual = new Cholesky(simd.rowKernels(), scalar.download(gram), size, rescaleTiny);
        Cholesky expected = new Cholesky(scalar.rowKernels(), scalar.download(gram), size, rescaleTiny);
        assertThat(actual.r()).isEqualTo(expected.r());
        assertThat(actual.inverse()).isEqualTo(expected.inverse());
        assertThat(actual.amplification()).isEqualTo(expected.amplification());
    }
}
