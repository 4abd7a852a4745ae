package io.tucket.formats.dataset;

import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the junk among the values of one feature or cell: those at either end that a wide gap separates from all others. A distance
 * in deviations would not do, because real rain lies a hundred deviations out, and repeated junk only a few.
 */
final class JunkFinder {
    /** Numbers that loggers write for no data, and that are junk after a smaller gap than any other. */
    private static final Set<Float> MARKS = Set.of(
            -999f, -999.9f, -999.99f, -9999f, -9999.9f, -9999.99f, -99999f, -999999f, -32767f, -32768f, 9999f, 9999.9f,
            9999.99f, 99999f, 999999f, 32767f, 65535f);

    /** A value this many times the size of all others is junk, however often it occurs. */
    private static final double ABSURD_RATIO = 1e6;

    /** The same where all others are zero, as a count of bytes may be. */
    private static final double ABSURD_SIZE = 1e15;

    /** A rare value is junk if its gap is this many times the width of all others. */
    private static final double RARE_GAP = 10;

    /** Fewer distinct values than this show no width. A dry month's rain is 0 and 0.1, until one storm. */
    private static final int LEAST_DISTINCT = 16;

    private static final double RARE_SHARE = 0.01;
    /** In a short input, this many values are rare too, if they are at most a quarter of all. */
    private static final int RARE_COUNT = 48;

    private final Extremes lowest;
    /** Holds the values negated. */
    private final Extremes highest;

    private long count;

    /**
     * The junk of a feature.
     *
     * @param least the smallest value that is not junk
     * @param most the largest
     * @param values the distinct values of the junk
     * @param count how often they occur
     */
    record Junk(double least, double most, double[] values, long count) {}

    /** @param kept how many distinct values to keep at each end; all but one of them can be found to be junk */
    JunkFinder(int kept) {
        lowest = new Extremes(kept);
        highest = new Extremes(kept);
    }

    void add(double value) {
        count++;
        lowest.add(value);
        highest.add(-value);
    }

    /** Tries both ends together, since junk at one end would hide the gap at the other. */
    Optional<Junk> junk() {
        int bestLow = 0;
        int bestHigh = 0;
        for (int low = 0; low < lowest.size(); low++) {
            for (int high = 0; high < highest.size(); high++) {
                if (low + high > bestLow + bestHigh && areJunk(low, high)) {
                    bestLow = low;
                    bestHigh = high;
                }
            }
        }
        if (bestLow + bestHigh == 0) {
            return Optional.empty();
        }
        double[] values = DoubleStream.concat(
                        IntStream.range(0, bestLow).mapToDouble(lowest::value),
                        IntStream.range(0, bestHigh).mapToDouble(place -> -highest.value(place)))
                .toArray();
        return Optional.of(new Junk(
                lowest.value(bestLow),
                -highest.value(bestHigh),
                values,
                lowest.countBefore(bestLow) + highest.countBefore(bestHigh)));
    }

    /** Whether this many distinct values at the low end and at the high end are junk. */
    private boolean areJunk(int low, int high) {
        double least = lowest.value(low);
        double most = -highest.value(high);
        if (least > most) {
            return false;
        }
        double size = Math.max(Math.abs(least), Math.abs(most));
        int lastOfRest = low + LEAST_DISTINCT - 1;
        double width = lastOfRest < lowest.size() && lowest.value(lastOfRest) <= most
                ? most - least
                : Double.POSITIVE_INFINITY;
        return isJunk(lowest, low, 1, size, width) && isJunk(highest, high, -1, size, width);
    }

    /** Judges the innermost of the values at one end. Those beyond it are further out still. */
    private boolean isJunk(Extremes end, int places, int sign, double size, double width) {
        if (places == 0) {
            return true;
        }
        double value = sign * end.value(places - 1);
        double gap = end.value(places) - end.value(places - 1);
        return Math.abs(value) > (size == 0 ? ABSURD_SIZE : ABSURD_RATIO * Math.max(1, size))
                || (gap > RARE_GAP * width && isRare(end.countBefore(places)))
                || (gap > size / 2 && MARKS.contains((float) value));
    }

    private boolean isRare(long occurrences) {
        return occurrences <= Math.max(RARE_SHARE * (double) count, (double) Math.min(RARE_COUNT, count / 4));
    }
}
