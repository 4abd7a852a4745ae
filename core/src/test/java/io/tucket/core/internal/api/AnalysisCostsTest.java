package io.tucket.core.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AnalysisCostsTest {
    @Test
    void cpCostsMoreWithEachComponentThatTheCoreCanUse() {
        int[] ranks = {16, 16, 6};
        assertThat(AnalysisCosts.cpNanos(ranks, 6)).isGreaterThan(1.5 * AnalysisCosts.cpNanos(ranks, 3));
        int[] tiny = {2, 2, 2};
        assertThat(AnalysisCosts.cpNanos(tiny, 32)).isEqualTo(AnalysisCosts.cpNanos(tiny, 4));
    }

    @Test
    void kMeansCostsInProportionToRowsUnlessItStartsOnASample() {
        double whole = AnalysisCosts.clusterNanos(1_000_000, 10, 4);
        assertThat(whole / AnalysisCosts.clusterNanos(100_000, 10, 4)).isBetween(9.9, 10.0);
        assertThat(AnalysisCosts.timeClusterNanos(1_000_000, 10, 4)).isLessThan(whole / 20);
        assertThat(AnalysisCosts.clusterNanos(1_000_000, 10, 0)).isLessThan(whole / 20);
    }

    @Test
    void theLargestSizesDoNotOverflow() {
        assertThat(AnalysisCosts.clusterNanos(Integer.MAX_VALUE, 256, Integer.MAX_VALUE))
                .isFinite()
                .isGreaterThan(1e20);
        assertThat(AnalysisCosts.timeClusterNanos(1L << 40, 256, 0)).isFinite().isGreaterThan(1e15);
        assertThat(AnalysisCosts.cpNanos(new int[] {256, 256, 256, 256, 256}, 32))
                .isFinite()
                .isGreaterThan(1e14);
    }
}
