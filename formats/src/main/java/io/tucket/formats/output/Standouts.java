package io.tucket.formats.output;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Says which of some scores stand out. Such a score is well above the median, and also further from it than the scores'
 * own spread would put the largest by chance.
 */
final class Standouts {
    private static final int SHOWN = 3;
    private static final double LEAST_RATIO = 1.5;
    /** Turns the median distance from the median into the deviation of a normal distribution. */
    private static final double TO_DEVIATION = 1.4826;
    /** Among n normal scores, the largest lies near sqrt(2 ln n) deviations out. This many more rule out chance. */
    private static final double MARGIN = 2;

    private final double[] scores;
    private final double median;
    private final double threshold;

    private Standouts(double[] scores, double median, double threshold) {
        this.scores = scores;
        this.median = median;
        this.threshold = threshold;
    }

    /**
     * Judges scores that are lengths, such as residuals. A score that is NaN takes no part.
     *
     * @param floor a score below this is only rounding
     */
    static Standouts ofLengths(double[] scores, double floor) {
        double median = median(Arrays.stream(scores));
        double deviation = TO_DEVIATION * median(Arrays.stream(scores).map(score -> Math.abs(score - median)));
        double chance = median + deviation * (Math.sqrt(2 * Math.log(scores.length)) + MARGIN);
        return new Standouts(scores, median, Math.max(floor, Math.max(LEAST_RATIO * median, chance)));
    }

    /** Judges squared lengths, such as leverages, by their roots. */
    static Standouts ofSquares(double[] scores) {
        double root = ofLengths(Arrays.stream(scores).map(Math::sqrt).toArray(), 0).threshold;
        return new Standouts(scores, median(Arrays.stream(scores)), root * root);
    }

    /** Judges only the largest of many lengths, whose spread is unknown. It asks for a wider margin instead. */
    static Standouts ofLargest(double[] largest, double median, double floor) {
        return new Standouts(largest, median, Math.max(floor, 2 * LEAST_RATIO * median));
    }

    /** The same judgement, for some of the scores. */
    Standouts among(double[] some) {
        return new Standouts(some, median, threshold);
    }

    private static double median(DoubleStream numbers) {
        double[] sorted =
                numbers.filter(number -> !Double.isNaN(number)).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Names the scores that stand out most, each with its number and its multiple of the median. */
    String describe(IntFunction<String> names) {
        List<Integer> rows = IntStream.range(0, scores.length)
                .filter(row -> scores[row] > threshold)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -scores[row]))
                .toList();
        if (rows.isEmpty()) {
            return IntStream.range(0, scores.length)
                    .filter(row -> !Double.isNaN(scores[row]))
                    .boxed()
                    .max(Comparator.comparingDouble(row -> scores[row]))
                    .map(row -> "nothing stands out (median %s, largest %s at %s)"
                            .formatted(number(median), number(scores[row]), names.apply(row)))
                    .orElse("no data");
        }
        return rows.stream()
                .limit(SHOWN)
                .map(row -> names.apply(row) + " (" + number(scores[row]) + multiple(scores[row]) + ")")
                .collect(Collectors.joining(", "));
    }

    private String multiple(double score) {
        return median > 0 ? ", " + TerminalTables.rounded(score / median, 2) + "x median" : "";
    }

    private static String number(double score) {
        return score >= 100 ? TerminalTables.rounded(score, 3) : String.format(Locale.ROOT, "%.3g", score);
    }
}
