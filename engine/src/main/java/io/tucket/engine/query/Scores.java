package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.core.Tucker;
import io.tucket.core.analysis.Residuals;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.List;

/** Adds to an answer how well the decomposition fits each row and each sensor. */
final class Scores {
    /** Scores read every cell of the range, so the number of cells is limited. */
    private static final long MAX_SCORED_CELLS = 1L << 30;

    private static final long MAX_PATTERN_CELLS = 1L << 25;

    private Scores() {}

    static void add(
            Answer answer, HistoryView history, SegmentTree tree, SliceRange range, Tucker tucker, boolean withTime) {
        long cells = history.spec().axes().cells();
        if (cells * range.length() > MAX_SCORED_CELLS || cells * tucker.ranks()[0] > MAX_PATTERN_CELLS) {
            throw new BadInput(
                    "scores may cover %d cells, and %d in one slice times the time rank; ask for a shorter range or a lower rank"
                            .formatted(MAX_SCORED_CELLS, MAX_PATTERN_CELLS));
        }
        Residuals residuals = new Residuals(
                tucker,
                t -> tree.slice(history.span(), range.from() + t),
                t -> history.log().missing(range.from() + t));
        for (int mode = withTime ? 0 : 1; mode < tucker.modes(); mode++) {
            double[] shares = residuals.observedShares(mode);
            Factor factor = answer.getFactors().get(mode);
            factor.setResiduals(whereObserved(residuals.rootMeanSquares(mode), shares));
            factor.setLeverages(whereObserved(tucker.leverages(mode), shares));
            factor.setObservedShares(Numbers.list(shares));
        }
        answer.setSensors(SensorScoring.of(history.spec().axes(), residuals, range.length()));
        answer.setResidualsEstimated(!tree.keepsExactly(history.span(), range.from()));
    }

    private static List<Double> whereObserved(double[] scores, double[] shares) {
        Arrays.setAll(scores, row -> shares[row] > 0 ? scores[row] : Double.NaN);
        return Numbers.list(scores);
    }
}
