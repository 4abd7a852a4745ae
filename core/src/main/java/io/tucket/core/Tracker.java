package io.tucket.core;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.linalg.Shapes;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * Learns what each cell of a stream of slices should read. It fills gaps from the other cells, and raises alerts. Both
 * depend only on the slices so far. Not thread-safe.
 *
 * <pre>{@code
 * Tracker tracker = new Tracker(new int[] {376, 6});
 * for (float[] slice : slices) { // NaN where a cell is missing
 *     tree.append(tracker.add(slice));
 *     tracker.raised().forEach(System.out::println);
 * }
 * }</pre>
 */
public final class Tracker {
    private final int[] shape;
    private final double sensitivity;
    private final JunkFilter junk;
    private final SliceTracker tracker;
    private long size;
    private List<Episode> raised = List.of();

    /** A tracker of slices of this shape, which has 1 to 6 modes and leaves out time. The features come last. */
    public Tracker(int[] shape) {
        this(shape, 1);
    }

    /** A tracker whose thresholds for alerts are divided by {@code sensitivity}. At 0 it raises none. */
    public Tracker(int[] shape, double sensitivity) {
        TreeLayout.checkShape(shape);
        if (!(sensitivity >= 0 && Double.isFinite(sensitivity))) {
            throw new IllegalArgumentException("sensitivity must be 0 or more, not " + sensitivity);
        }
        this.shape = shape.clone();
        this.sensitivity = sensitivity;
        junk = new JunkFilter(shape[shape.length - 1], (value, _feature) -> value);
        tracker = Backend.openCpu().tracker(shape);
    }

    /** Takes the next row-major slice, and returns a copy in which each value that was not finite is filled. */
    public float[] add(float[] slice) {
        if (slice.length != Shapes.cells(shape)) {
            throw new IllegalArgumentException("a %s slice has %d values, not %d"
                    .formatted(Shapes.text(shape), Shapes.cells(shape), slice.length));
        }
        float[] filled = slice.clone();
        JunkFilter.Scan scan = junk.scan(filled);
        tracker.fill(filled, scan);
        junk.accept(scan);
        raised = tracker.learn(filled, scan, size++, sensitivity, LongUnaryOperator.identity())
                .raised();
        return filled;
    }

    /** What each cell of the latest slice should have read, going by the other cells; NaN if it has never been read. */
    public float[] expected() {
        return tracker.expected();
    }

    /** The alerts that the latest slice raised. */
    public List<Alert> raised() {
        return raised.stream().map(Episode::alert).toList();
    }

    /** The alerts whose episodes have not ended. */
    public List<Alert> ongoing() {
        return tracker.ongoing().stream().map(Episode::alert).toList();
    }

    /** How many slices were added. */
    public long size() {
        return size;
    }
}
