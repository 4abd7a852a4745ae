package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Scaling;
import io.tucket.formats.input.Account;
import io.tucket.protocol.Axes;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.ValidRanges;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Counts a network's observed cells, and computes each feature's mean and deviation over them. */
final class CellStatistics {
    private static final double SPARSE_CELLS = 1e8;
    private static final double SPARSE_SHARE = 0.01;
    /** The most distinct values that are kept at each end of a feature, in order to find its junk. */
    private static final int EXTREMES = 64;
    /** With very many features, each keeps fewer, so that all together keep about this many. */
    private static final int ALL_EXTREMES = 1 << 19;

    private final int[] shape;
    private final long[] counts;
    /** For each feature, the number of slices that have it, and the last of those from 1. */
    private final long[] slicesWith;

    private final long[] lastSlice;
    private final double[] means;
    private final double[] squares;
    private final ValidRanges valid;
    /** One for each feature, or none. */
    private final JunkFinder[] finders;

    private final Map<Integer, JunkFinder.Junk> leftOut;
    private long slices;
    private long infinite;
    private long invalid;

    private CellStatistics(Definition definition, boolean findsJunk, Map<Integer, JunkFinder.Junk> leftOut) {
        shape = Records.shape(definition);
        valid = new ValidRanges(definition, new Axes(definition));
        this.leftOut = leftOut;
        int features = shape[shape.length - 1];
        counts = new long[features];
        slicesWith = new long[features];
        lastSlice = new long[features];
        means = new double[features];
        squares = new double[features];
        finders = new JunkFinder[findsJunk && features <= ALL_EXTREMES / 2 ? features : 0];
        Arrays.setAll(finders, _feature -> new JunkFinder(Math.min(EXTREMES, ALL_EXTREMES / features)));
    }

    /** @param scaled whether a scaling is wanted, which needs to know of junk */
    static CellStatistics of(Definition definition, boolean scaled) {
        return new CellStatistics(definition, scaled, Map.of());
    }

    /** Statistics that take these features' junk as missing. */
    static CellStatistics without(Definition definition, Map<Integer, JunkFinder.Junk> junk) {
        return new CellStatistics(definition, false, junk);
    }

    /** Whether a reading's value counts as observed. One that does not is counted for the report. */
    boolean admit(int cell, double value) {
        return admit(cell, value, valid.excludes(cell, value));
    }

    /** The same for a slice's value, which the engine holds against rounded ends. */
    boolean admitRounded(int cell, float value) {
        return admit(cell, value, valid.excludes(cell, value));
    }

    private boolean admit(int cell, double value, boolean outside) {
        infinite += Double.isInfinite(value) ? 1 : 0;
        invalid += outside ? 1 : 0;
        if (outside || !Double.isFinite(value)) {
            return false;
        }
        if (finders.length > 0) {
            finders[cell % counts.length].add(value);
        }
        JunkFinder.Junk junk = leftOut.isEmpty() ? null : leftOut.get(cell % counts.length);
        return junk == null || (value >= junk.least() && value <= junk.most());
    }

    /**
     * Applies Welford's update. Values come in time order, so the order of the input's rows cannot change the rounding.
     */
    void add(int cell, double value) {
        int feature = cell % counts.length;
        slicesWith[feature] += lastSlice[feature] > slices ? 0 : 1;
        lastSlice[feature] = slices + 1;
        double change = value - means[feature];
        means[feature] += change / (double) ++counts[feature];
        squares[feature] += change * (value - means[feature]);
    }

    void endSlice() {
        slices++;
    }

    long slices() {
        return slices;
    }

    long slicesWith(int feature) {
        return slicesWith[feature];
    }

    /** The junk of each feature that has some. */
    SortedMap<Integer, JunkFinder.Junk> junk() {
        SortedMap<Integer, JunkFinder.Junk> found = new TreeMap<>();
        for (int feature = 0; feature < finders.length; feature++) {
            int key = feature;
            finders[feature].junk().ifPresent(junk -> found.put(key, junk));
        }
        return found;
    }

    Scaling scaling() {
        double[] scales = new double[counts.length];
        Arrays.setAll(scales, feature -> Math.sqrt(squares[feature] / (double) counts[feature]));
        Arrays.setAll(scales, feature -> scales[feature] > 0 && Double.isFinite(scales[feature]) ? scales[feature] : 1);
        return new Scaling(Numbers.list(means), Numbers.list(scales));
    }

    /**
     * Tells the user the network's size and its observed share.
     *
     * @throws BadInput if the tensor is large and nearly empty, which usually means a wrong label column
     */
    void report(String network, Account account) {
        double cells = (double) slices * Limits.cells(shape);
        double share = (double) LongStream.of(counts).sum() / Math.max(1, cells);
        String summary = String.format(
                Locale.ROOT,
                "network %s: %,d slices of %s, %.1f%% observed",
                Text.quote(network),
                slices,
                Limits.text(shape),
                100 * share);
        if (cells > SPARSE_CELLS && share < SPARSE_SHARE) {
            throw new BadInput(summary + "; is a time or a row number among --by, or is --step too short?");
        }
        if (slices > 0) {
            account.say(summary);
        }
        account.note("infinite values, taken as missing", infinite);
        account.note("values outside their valid range, taken as missing", invalid);
    }
}
