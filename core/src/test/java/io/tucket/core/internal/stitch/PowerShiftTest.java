package io.tucket.core.internal.stitch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.internal.backend.HeapWorkspace;
import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.backend.Workspace;
import org.junit.jupiter.api.Test;

class PowerShiftTest {
    private final Workspace heap = new HeapWorkspace(new ScalarKernels());

    /** R' R is [[6.5, 2.5], [2.5, 6.5]], which has the eigenvalues 9 and 4. */
    private float[] inverseOfR() {
        double first = Math.sqrt(6.5);
        double overlap = 2.5 / first;
        double second = 6 / first;
        return new float[] {(float) (1 / first), (float) (-overlap / first / second), 0, (float) (1 / second)};
    }

    private double shift(double missed) {
        float[] inverse = inverseOfR();
        float[] correction = heap.download(PowerShift.correction(heap, heap.upload(inverse, 2, 2), missed));
        double shift = -correction[0] / inverse[0];
        for (int i = 0; i < inverse.length; i++) {
            assertThat((double) correction[i]).isCloseTo(-shift * inverse[i], within(1e-6));
        }
        return shift;
    }

    @Test
    void theShiftIsHalfTheSmallestEigenvalue() {
        assertThat(shift(1_000)).isCloseTo(2, within(0.02));
    }

    @Test
    void theShiftShrinksWithTheMissedEnergyAtAGap() {
        assertThat(shift(0.16)).isCloseTo(0.01, within(1e-6));
    }
}
