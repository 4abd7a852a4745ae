package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.HostTensor;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.List;

/**
 * A decomposition in its one canonical form: components in order of strength, each with its largest entry positive.
 * Modes are in stored order, and the core is in the data's own units.
 */
public record Ordered(HostTensor core, float[][] factors) {

    /** @param leadOrdered whether the last mode's components are in order already */
    static Ordered of(Workspace heap, Kernels kernels, Stitched raw, List<Piece> pieces, boolean leadOrdered) {
        int[] ranks = raw.shape();
        HostTensor core = new HostTensor(ranks, Precision.widen(raw.core()));
        float[][] factors = raw.factors().clone();
        for (int mode = 0; mode < ranks.length; mode++) {
            int rank = ranks[mode];
            if (!leadOrdered || mode < ranks.length - 1) {
                SmallMatrix rotation = new SymmetricEigen(core.unfold(mode).rowGram()).leading(rank);
                core = core.times(mode, rotation.transpose());
                factors[mode] = factors[mode].length == 0
                        ? Precision.narrow(rotation.values())
                        : heap.download(heap.times(
                                heap.upload(factors[mode], factors[mode].length / rank, rank), rotation.upload(heap)));
            }
            if (mode == 0) {
                factors[0] = TimeRows.expand(heap, pieces, factors[0], rank);
            }
            core.weigh(mode, Precision.widen(kernels.orientColumns(factors[mode], rank)));
        }
        double[] scale = new double[ranks[0]];
        Arrays.fill(scale, Math.scalb(1.0, raw.exponent()));
        core.weigh(0, scale);
        return new Ordered(core, factors);
    }
}
