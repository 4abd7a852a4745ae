package io.tucket.core.analysis;

import io.tucket.core.Matrix;
import io.tucket.core.Tucker;
import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.Arrays;

/** A factor's rows as points, with each component weighted by its share of the strength. */
final class WeightedRows {
    private WeightedRows() {}

    static SmallMatrix of(Tucker tucker, int mode) {
        Matrix factor = tucker.factor(mode);
        double[] strengths = tucker.strengths(mode);
        double norm = Math.sqrt(Arrays.stream(strengths).map(s -> s * s).sum());
        SmallMatrix points = SmallMatrix.zeros(factor.rows(), factor.columns());
        if (norm > 0) {
            Arrays.setAll(points.values(), at -> factor.values()[at] * strengths[at % strengths.length] / norm);
        }
        return points;
    }
}
