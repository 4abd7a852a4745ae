package io.tucket.engine.query;

import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.core.analysis.Residuals;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores single sensors. A sensor is one cell of a slice. */
final class SensorScoring {
    /** A wider slice's answer names only the worst sensors. */
    static final int MAX_LISTED_CELLS = 1 << 16;

    private static final int WORST = 10;

    /** A residual over so many observations is no longer a matter of luck. */
    private static final int ENOUGH_OBSERVATIONS = 24;

    private final double[] residuals;
    private final int[] observations;

    private SensorScoring(Residuals fit) {
        residuals = fit.cellRootMeanSquares();
        observations = fit.cellObservations();
    }

    /** The scores over a range of so many slices; null if no sensor was observed. */
    static @Nullable SensorScores of(Selection selection, Residuals fit, long slices) {
        SensorScoring scoring = new SensorScoring(fit);
        return scoring.observed().findAny().isEmpty() ? null : scoring.scores(selection, slices);
    }

    private SensorScores scores(Selection selection, long slices) {
        List<SensorScore> worst = worst().stream()
                .map(cell -> new SensorScore(
                        selection.labelsOf(cell), residuals[cell], (double) observations[cell] / slices))
                .toList();
        SensorScores scores = new SensorScores(worst, median(cell -> residuals[cell]), null, null);
        if (residuals.length <= MAX_LISTED_CELLS) {
            float[] all = new float[residuals.length];
            float[] shares = new float[residuals.length];
            for (int cell = 0; cell < all.length; cell++) {
                all[cell] = observations[cell] > 0 ? (float) residuals[cell] : Float.NaN;
                shares[cell] = (float) observations[cell] / slices;
            }
            scores.setResiduals(Numbers.array(selection.shape(), all));
            scores.setObservedShares(Numbers.array(selection.shape(), shares));
        }
        return scores;
    }

    /**
     * The sensors with the largest residuals, worst first. One with few observations may have a large residual by luck.
     * So it counts only if it would beat all well observed ones even with a perfect fit in the observations it lacks.
     */
    private List<Integer> worst() {
        double enough = Math.min(ENOUGH_OBSERVATIONS, median(cell -> observations[cell]) / 2);
        double toBeat = observed()
                .filter(cell -> observations[cell] >= enough)
                .mapToDouble(cell -> residuals[cell])
                .max()
                .orElseThrow();
        Comparator<Integer> worstFirst =
                Comparator.<Integer>comparingDouble(cell -> -residuals[cell]).thenComparingInt(cell -> cell);
        PriorityQueue<Integer> worst = new PriorityQueue<>(worstFirst.reversed());
        observed()
                .filter(cell -> observations[cell] >= enough
                        || residuals[cell] * Math.sqrt(observations[cell] / enough) > toBeat)
                .forEach(cell -> {
                    worst.add(cell);
                    if (worst.size() > WORST) {
                        worst.remove();
                    }
                });
        return worst.stream().sorted(worstFirst).toList();
    }

    private IntStream observed() {
        return IntStream.range(0, observations.length).filter(cell -> observations[cell] > 0);
    }

    /** The median over the sensors that were observed. */
    private double median(IntToDoubleFunction ofCell) {
        double[] values = observed().mapToDouble(ofCell).toArray();
        Arrays.sort(values);
        return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
