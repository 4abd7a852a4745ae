package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.protocol.Axes;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.ValidRanges;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Counts a network's observed cells, and computes the mean and deviation of their transformed values. It does so for each
 * <em>group</em> of cells that share a scaling, which is a feature or a single cell.
 */
final class CellStatistics {
    private static final double SPARSE_CELLS = 1e8;
    private static final double SPARSE_SHARE = 0.01;
    /** The most distinct values that are kept at each end of a group, in order to find its junk. */
    private static final int EXTREMES = 64;
    /** With very many groups, each keeps fewer, so that all together keep about this many. */
    private static final int ALL_EXTREMES = 1 << 19;

    private final int[] shape;
    private final long[] counts;
    /** For each group, the number of slices that have it, and the last of those from 1. */
    private final long[] slicesWith;

    private final long[] lastSlice;
    private final double[] means;
    private final double[] squares;
    private final ValidRanges valid;
    private final CellTransform transform;
    /** Under differences, each cell's reading in the slice before and in this one. Otherwise both are empty. */
    private final double[] before;

    private final double[] latest;
    /** One for each group, or none. */
    private final JunkFinder[] finders;

    private final Map<Integer, JunkFinder.Junk> leftOut;
    private long slices;
    private long observed;
    private long infinite;
    private long invalid;

    private CellStatistics(
            Definition definition, boolean perCell, boolean findsJunk, Map<Integer, JunkFinder.Junk> leftOut) {
        shape = Records.shape(definition);
        valid = new ValidRanges(definition, new Axes(definition));
        this.leftOut = leftOut;
        transform = CellTransform.of(definition);
        before = new double[transform.takesDifferences() ? Limits.cells(shape) : 0];
        Arrays.fill(before, Double.NaN);
        latest = before.clone();
        int groups = perCell ? Limits.cells(shape) : shape[shape.length - 1];
        counts = new long[groups];
        slicesWith = new long[groups];
        lastSlice = new long[groups];
        means = new double[groups];
        squares = new double[groups];
        finders = new JunkFinder[findsJunk && groups <= ALL_EXTREMES / 2 ? groups : 0];
        Arrays.setAll(finders, _group -> new JunkFinder(Math.min(EXTREMES, ALL_EXTREMES / groups)));
    }

    /** @param scaled whether a scaling is wanted, which needs to know of junk */
    static CellStatistics of(Definition definition, boolean perCell, boolean scaled) {
        return new CellStatistics(definition, perCell, scaled, Map.of());
    }

    /** Statistics that take these groups' junk as missing. */
    static CellStatistics without(Definition definition, boolean perCell, Map<Integer, JunkFinder.Junk> junk) {
        return new CellStatistics(definition, perCell, false, junk);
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
    void add(int cell, double reading) {
        double value = transform.apply(reading, before.length > 0 ? before[cell] : Double.NaN);
        if (latest.length > 0) {
            latest[cell] = reading;
        }
        observed += transform.hasNoLog(reading) ? 0 : 1;
        if (!Double.isFinite(value)) {
            return;
        }
        int group = cell % counts.length;
        slicesWith[group] += lastSlice[group] > slices ? 0 : 1;
        lastSlice[group] = slices + 1;
        double change = value - means[group];
        means[group] += change / (double) ++counts[group];
        squares[group] += change * (value - means[group]);
    }

    void endSlice() {
        slices++;
        System.arraycopy(latest, 0, before, 0, latest.length);
        Arrays.fill(latest, Double.NaN);
    }

    long slices() {
        return slices;
    }

    long slicesWith(int group) {
        return slicesWith[group];
    }

    /** The junk of each group that has some. */
    SortedMap<Integer, JunkFinder.Junk> junk() {
        SortedMap<Integer, JunkFinder.Junk> found = new TreeMap<>();
        for (int group = 0; group < finders.length; group++) {
            int key = group;
            finders[group].junk().ifPresent(junk -> found.put(key, junk));
        }
        return found;
    }

    /** NaN if the group has no value. */
    double mean(int group) {
        return counts[group] > 0 ? means[group] : Double.NaN;
    }

    /** NaN if the group's values do not vary. */
    double deviation(int group) {
        double deviation = Math.sqrt(squares[group] / (double) counts[group]);
        return deviation > 0 && Double.isFinite(deviation) ? deviation : Double.NaN;
    }

    /**
     * Tells the user the network's size and its observed share.
     *
     * @throws BadInput if the tensor is large and nearly empty, which usually means a wrong label column
     */
    void report(String network, Account account) {
        double cells = (double) slices * Limits.cells(shape);
        double share = (double) observed / Math.max(1, cells);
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
