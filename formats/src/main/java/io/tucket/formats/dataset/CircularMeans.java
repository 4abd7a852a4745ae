package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.protocol.Axes;
import io.tucket.protocol.Records;
import io.tucket.protocol.ValidRanges;
import io.tucket.protocol.time.StepClock;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Averages angles on the circle. The job takes plain means, so of a step's rows for one series, only the last keeps its
 * angles, and those become the step's means.
 */
final class CircularMeans implements Consumer<CellRow> {
    /** Below this length, the directions cancel and have no mean. */
    private static final double SHORTEST = 1e-9;

    private static final class Sum {
        double east;
        double north;
        int count;
        double last;
    }

    private final BitSet angles;
    private final int features;
    private final ValidRanges valid;
    private final StepClock clock;
    private final Consumer<CellRow> out;
    private final Map<Integer, CellRow> lastRows = new LinkedHashMap<>();
    private final Map<Integer, Sum> sums = new HashMap<>();
    private long step;

    /** @param angles the features that are in degrees */
    CircularMeans(Definition definition, BitSet angles, StepClock clock, Consumer<CellRow> out) {
        int[] shape = Records.shape(definition);
        features = shape[shape.length - 1];
        valid = new ValidRanges(definition, new Axes(definition));
        this.angles = angles;
        this.clock = clock;
        this.out = out;
    }

    @Override
    public void accept(CellRow row) {
        long next = row.row().series().timed()
                ? clock.stepOf(row.row().time())
                : row.row().time();
        if (next != step) {
            flush();
            step = next;
        }
        BitSet own = anglesOf(row);
        if (own.isEmpty()) {
            out.accept(row);
            return;
        }
        own.stream().forEach(at -> add(row.cell(at), row.values()[at]));
        CellRow earlier = lastRows.put(row.row().seriesNumber(), row);
        if (earlier != null) {
            out.accept(earlier.without(own));
        }
    }

    private BitSet anglesOf(CellRow row) {
        BitSet own = new BitSet();
        for (int at = 0; at < row.values().length; at++) {
            own.set(at, angles.get(row.cell(at) % features));
        }
        return own;
    }

    private void add(int cell, double degrees) {
        if (Double.isFinite(degrees) && !valid.excludes(cell, degrees)) {
            Sum sum = sums.computeIfAbsent(cell, _cell -> new Sum());
            sum.east += Math.sin(Math.toRadians(degrees));
            sum.north += Math.cos(Math.toRadians(degrees));
            sum.count++;
            sum.last = degrees;
        }
    }

    void flush() {
        for (CellRow row : lastRows.values()) {
            double[] values = row.values().clone();
            anglesOf(row).stream().forEach(at -> values[at] = mean(row.cell(at), values[at]));
            out.accept(new CellRow(row.row(), row.features(), row.distinct(), row.cells(), values, row.replace()));
        }
        lastRows.clear();
        sums.clear();
    }

    private double mean(int cell, double own) {
        Sum sum = sums.get(cell);
        if (sum == null || sum.count == 1) {
            return sum == null ? own : sum.last;
        }
        // Rounding keeps the mean of 350 and 10 from being just below 360.
        double degrees = Math.rint(1e9 * Math.toDegrees(Math.atan2(sum.east, sum.north))) / 1e9;
        return Math.hypot(sum.east, sum.north) < SHORTEST ? Double.NaN : (degrees + 360) % 360;
    }
}
