package io.tucket.core.internal.api;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the values in a slice that no fill may learn from, such as -9999 or 1e30. A value is <em>junk</em> if it lies
 * far outside the range that its feature has had so far, or is -99 or less where no reading has been negative.
 * It is believed after all if its cell's previous reading was junk of about the same size but not equal, since real
 * readings vary and codes for "no data" do not.
 */
public final class JunkFilter {
    /** How many times its width a value may lie outside its feature's range. */
    private static final int WIDTHS = 8;
    /** How many times the slice's median size a feature's first values may have. */
    private static final int FIRST_SIZES = 100;

    /** The usual marks for no data are this or less. */
    private static final int MILDEST_MARK = -99;

    private static final int MOST_SUSPECTS = 4_096;
    private static final long LARGEST_BITS = Float.floatToRawIntBits(Float.MAX_VALUE);

    /**
     * What a filter has learnt.
     *
     * @param least each feature's least value that was not junk; above {@code most} until it has had one
     * @param suspects the cells whose latest reading was junk, with that reading
     */
    public record State(float[] least, float[] most, NavigableMap<Integer, Float> suspects) {
        /** Keeps an estimate within what its feature has ever read, so that a count is never negative. */
        public float within(float estimate, int feature) {
            return estimate > most[feature] ? most[feature] : estimate >= least[feature] ? estimate : least[feature];
        }
    }

    /**
     * The verdict on one slice.
     *
     * @param missing the cells that are not finite
     * @param next the filter's state once the slice is accepted
     */
    public record Scan(BitSet missing, BitSet junk, State next) {
        /** The cells that are missing or junk. */
        public BitSet unusable() {
            BitSet both = (BitSet) missing.clone();
            both.or(junk);
            return both;
        }

        /** Each feature's mean over the slice's usable cells; 0 if it has none. */
        public float[] featureMeans(float[] slice) {
            int features = next.least.length;
            BitSet unusable = unusable();
            double[] totals = new double[features];
            int[] counts = new int[features];
            for (int row = 0; row < slice.length; row += features) {
                for (int feature = 0; feature < features; feature++) {
                    if (!unusable.get(row + feature)) {
                        totals[feature] += slice[row + feature];
                        counts[feature]++;
                    }
                }
            }
            float[] means = new float[features];
            for (int feature = 0; feature < features; feature++) {
                means[feature] = (float) (totals[feature] / Math.max(1, counts[feature]));
            }
            return means;
        }
    }

    /** Turns a value of a slice back into the reading that it was scaled from. */
    public interface Readings {
        double of(float value, int feature);
    }

    private final Readings readings;
    private State state;

    public JunkFilter(int features, Readings readings) {
        this(new State(new float[features], new float[features], Collections.emptyNavigableMap()), readings);
        Arrays.fill(state.least, Float.POSITIVE_INFINITY);
        Arrays.fill(state.most, Float.NEGATIVE_INFINITY);
    }

    public JunkFilter(State state, Readings readings) {
        this.state = state;
        this.readings = readings;
    }

    public State state() {
        return state;
    }

    /** A filter of larger slices that knows what this one does. */
    public JunkFilter padded(Padding padding) {
        JunkFilter fresh = new JunkFilter(padding.to()[padding.to().length - 1], readings);
        System.arraycopy(state.least, 0, fresh.state.least, 0, state.least.length);
        System.arraycopy(state.most, 0, fresh.state.most, 0, state.most.length);
        NavigableMap<Integer, Float> suspects = new TreeMap<>();
        state.suspects.forEach((cell, value) -> suspects.put(padding.cell(cell), value));
        return new JunkFilter(new State(fresh.state.least, fresh.state.most, suspects), readings);
    }

    /** Judges a slice, and changes nothing. */
    public Scan scan(float[] slice) {
        long[] notFinite = new long[(slice.length + Long.SIZE - 1) / Long.SIZE];
        long[] beyond = new long[notFinite.length];
        float[] least = state.least;
        float[] most = state.most;
        // Gaps lie at random, so a branch on them would often be mispredicted. This reads sign bits instead.
        for (int word = 0, cell = 0, feature = 0; word < notFinite.length; word++) {
            long gaps = 0;
            long far = 0;
            for (int end = Math.min(slice.length, cell + Long.SIZE); cell < end; cell++) {
                float value = slice[cell];
                long size = Float.floatToRawIntBits(value) & Integer.MAX_VALUE;
                gaps |= ((LARGEST_BITS - size) >>> 63) << cell;
                int signs = Float.floatToRawIntBits(value - least[feature])
                        | Float.floatToRawIntBits(most[feature] - value);
                far |= (long) (signs >>> 31) << cell;
                feature = feature + 1 == least.length ? 0 : feature + 1;
            }
            notFinite[word] = gaps;
            beyond[word] = far & ~gaps;
        }
        BitSet missing = BitSet.valueOf(notFinite);
        BitSet outside = BitSet.valueOf(beyond);
        return outside.isEmpty() && state.suspects.isEmpty()
                ? new Scan(missing, outside, state)
                : judge(slice, missing, outside);
    }

    public void accept(Scan scan) {
        state = scan.next;
    }

    private Scan judge(float[] slice, BitSet missing, BitSet outside) {
        State next = new State(state.least.clone(), state.most.clone(), new TreeMap<>(state.suspects));
        next.suspects.keySet().removeIf(cell -> !missing.get(cell));
        FirstSizes sizes = new FirstSizes(slice, next.least.length);
        BitSet junk = new BitSet();
        for (int cell = outside.nextSetBit(0); cell >= 0; cell = outside.nextSetBit(cell + 1)) {
            int feature = cell % next.least.length;
            float value = slice[cell];
            boolean near = state.least[feature] <= state.most[feature]
                    ? isNear(value, state.least[feature], state.most[feature])
                    : Math.abs(value) <= FIRST_SIZES * sizes.of(feature);
            if ((near && !isMark(value, feature)) || confirms(cell, value)) {
                next.least[feature] = Math.min(next.least[feature], value);
                next.most[feature] = Math.max(next.most[feature], value);
            } else {
                junk.set(cell);
                if (next.suspects.size() < MOST_SUSPECTS) {
                    next.suspects.put(cell, value);
                }
            }
        }
        return new Scan(missing, junk, next);
    }

    /** A young range is narrow by chance, so it counts as at least 1 wide, and a quarter of its distance from 0. */
    private static boolean isNear(double value, double least, double most) {
        double width = Math.max(Math.max(most - least, 1), Math.abs(least + most) / 8);
        return value >= least - WIDTHS * width && value <= most + WIDTHS * width;
    }

    private boolean isMark(float value, int feature) {
        return value < state.least[feature]
                && state.least[feature] <= state.most[feature]
                && readings.of(value, feature) <= MILDEST_MARK
                && readings.of(state.least[feature], feature) >= 0;
    }

    private boolean confirms(int cell, float value) {
        Float before = state.suspects.get(cell);
        return before != null && value != before && areAlike(value, before);
    }

    /** Whether two values have the same sign and about the same size. */
    public static boolean areAlike(float one, float other) {
        return one / other > 0.25 && one / other < 4;
    }

    /** The median size of a feature's values in one slice, or of all its values if the feature has under three. */
    private static final class FirstSizes {
        private final float[] slice;
        private final int features;
        private double[] known = {};
        private double whole;

        FirstSizes(float[] slice, int features) {
            this.slice = slice;
            this.features = features;
        }

        double of(int feature) {
            known = known.length == 0 ? new double[features] : known;
            if (known[feature] == 0) {
                double[] sizes = sortedSizes(feature, features);
                if (sizes.length < 3 && whole == 0) {
                    whole = median(sortedSizes(0, 1));
                }
                known[feature] = sizes.length < 3 ? whole : median(sizes);
            }
            return known[feature];
        }

        private double[] sortedSizes(int first, int stride) {
            return IntStream.range(0, slice.length / stride)
                    .mapToDouble(row -> Math.abs(slice[first + row * stride]))
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
        }

        private static double median(double[] sorted) {
            return Math.max(1, sorted[(sorted.length - 1) / 2]);
        }
    }
}
