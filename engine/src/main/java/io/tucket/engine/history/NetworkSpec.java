package io.tucket.engine.history;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Retention;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.protocol.Axes;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Limits;
import io.tucket.protocol.NetworkNames;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Text;
import io.tucket.protocol.ValidRanges;
import io.tucket.protocol.time.Durations;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A definition that has been checked, with its defaults filled in. */
public final class NetworkSpec {
    /** More steps than any clock has. */
    public static final long ALL_STEPS = 1L << 52;

    private static final int DEFAULT_FILL_STEPS = 24;
    private static final int MAX_SENSITIVITY = 10;

    /**
     * The heap per cell that a slice takes on its way in, apart from the fill's. It covers the record, the open step
     * with its spare room, the means with their offsets, and the scaled copy.
     */
    private static final int TRANSIENT_BYTES_PER_CELL = 32;

    /** What a transform adds: the readings and fills of this slice and of the one before, and their stored form. */
    private static final int TRANSFORM_BYTES_PER_CELL = 56;

    /** A scaling for each cell is held as two arrays, as the definition's boxed numbers and in the stored header. */
    private static final int CELL_SCALING_BYTES = 96;

    private final Definition definition;
    private final Axes axes;
    private final TreeLayout layout;
    private final CellTransform transform;
    private final FeatureScaling scaling;
    private final ValidRanges valid;
    private final long fillHeapBytes;
    private final @Nullable StepClock clock;
    private final long lateness;
    private final long idleClose;
    private final long stepsAhead;
    private final long reviseSteps;
    private final long labelHeapBytes;
    private final long workingBytes;
    /** The age after which slices are dropped and only their nodes stay; null keeps them. */
    private final @Nullable RetentionAge sliceAge;
    /** The age after which nodes are dropped too; null keeps them. */
    private final @Nullable RetentionAge fullAge;

    /**
     * Checks a definition.
     *
     * @throws BadInput with the cause, if no network can have this definition
     */
    public static NetworkSpec of(Definition definition) {
        return new NetworkSpec(definition, null);
    }

    NetworkSpec(Definition given, @Nullable TreeLayout fixedLayout) {
        NetworkNames.nameFault(given.getNetwork()).ifPresent(fault -> {
            throw new BadInput(fault);
        });
        axes = new Axes(given);
        int[] shape = axes.shape();
        int[] stored = fixedLayout != null ? fixedLayout.storedRanks() : ints(given.getStoredRanks());
        int[] ranks = given.getRanks() != null
                ? Numbers.ints(given.getRanks())
                : BadInput.checking(() -> TreeLayout.defaultRanks(shape, stored));
        transform = CellTransform.of(given);
        // A transformed network keeps each reading anyway, and a revision has to append the next slice again.
        boolean exact = Objects.equals(given.getExactSlices(), true) || isTransformed();
        layout = fixedLayout != null ? fixedLayout : BadInput.checking(() -> newLayout(shape, ranks, stored, exact));
        scaling = FeatureScaling.of(given.getScaling(), shape);
        Times.zone(given.getZone());
        clock = StepClock.of(given).orElse(null);
        lateness = millis(given.getLateness());
        idleClose = millis(given.getIdleClose());
        stepsAhead = Math.max(1, stepsIn(millis(given.getMaxAhead()), clock));
        reviseSteps = reviseSteps(given.getRevise(), clock);
        labelHeapBytes = axes.heapBytes();
        valid = new ValidRanges(given, axes);
        FillRule fill =
                requireNonNullElse(given.getFill(), given.getFillSteps() == null ? FillRule.MODEL : FillRule.LAST);
        fillHeapBytes = fill == FillRule.MODEL
                ? SliceTracker.heapBytes(shape)
                : (long) LastValueFiller.BYTES_PER_CELL * axes.cells();
        workingBytes = (long) layout.appendBytes()
                + fillHeapBytes
                + (long) TRANSIENT_BYTES_PER_CELL * axes.cells()
                + (isTransformed() ? (long) TRANSFORM_BYTES_PER_CELL * axes.cells() : 0)
                + (scaling.isPerCell() ? (long) CELL_SCALING_BYTES * axes.cells() : 2L * Double.BYTES * axes.features())
                + 2 * labelHeapBytes;
        Retention retention = requireNonNullElse(given.getRetention(), new Retention());
        sliceAge = RetentionAge.parse(retention.getSlices(), clock != null);
        fullAge = RetentionAge.parse(retention.getAll(), clock != null);
        definition = Definition.newBuilder(given)
                .setRanks(Numbers.list(answerRanks(ranks)))
                .setStoredRanks(Numbers.list(layout.storedRanks()))
                .setTransform(isTransformed() ? given.getTransform() : null)
                .setFill(fill)
                .setFillSteps(requireNonNullElse(given.getFillSteps(), DEFAULT_FILL_STEPS))
                .build();
        if (definition.getFillSteps() < 0) {
            throw new BadInput("fillSteps cannot be negative");
        }
        if (fill == FillRule.UNKNOWN) {
            throw new BadInput("this release does not know the definition's fill; use model or last");
        }
        if (!(sensitivity() >= 0 && sensitivity() <= MAX_SENSITIVITY)) {
            throw new BadInput("sensitivity must be from 0 to " + MAX_SENSITIVITY + ", not " + sensitivity());
        }
        if (version() < 0) {
            throw new BadInput("version cannot be negative");
        }
    }

    /**
     * This network under a new definition, which may change only what the stored nodes do not depend on.
     *
     * @throws BadInput with the cause, if it changes more
     */
    public NetworkSpec redefined(Definition changed) {
        return Redefinition.of(this, changed);
    }

    /**
     * This network under a definition that it is to be rebuilt for. Its first slice must still start a block.
     *
     * @throws BadInput with the cause, if no network can have this definition
     */
    public static NetworkSpec rebuilt(Definition definition, long firstSlice) {
        return new NetworkSpec(definition, of(definition).layout.startingAt(firstSlice));
    }

    private static TreeLayout newLayout(int[] shape, int[] ranks, int @Nullable [] stored, boolean exact) {
        TreeLayout usual = stored != null ? TreeLayout.of(shape, stored) : TreeLayout.forRanks(shape, ranks);
        return exact ? TreeLayout.exact(shape, usual.storedRanks()) : usual;
    }

    private static long reviseSteps(@Nullable String reach, @Nullable StepClock clock) {
        if (reach == null) {
            return 0;
        }
        String text = reach.strip();
        long steps;
        if (text.equalsIgnoreCase("all")) {
            steps = ALL_STEPS;
        } else if (text.matches("\\d{1,15}")) {
            steps = Long.parseLong(text);
        } else {
            try {
                steps = stepsIn(Durations.parse(text).toMillis(), clock);
            } catch (BadInput e) {
                throw new BadInput(
                        "revise must be all, a duration such as 30d or a number of slices, not " + Text.quote(reach),
                        e);
            }
        }
        return clock == null ? 0 : steps;
    }

    private static long stepsIn(long millis, @Nullable StepClock clock) {
        return clock == null ? 0 : -Math.floorDiv(-millis, clock.step().meanMillis());
    }

    /** How many of the latest closed steps take data; 0 for none. */
    public long reviseSteps() {
        return reviseSteps;
    }

    public boolean grows() {
        return Objects.equals(definition.getGrow(), true);
    }

    /** The heap that the labels take. */
    public long labelHeapBytes() {
        return labelHeapBytes;
    }

    /** This network with the rule {@code last}, which needs less heap than the tracker. */
    public NetworkSpec untracked() {
        return new NetworkSpec(
                Definition.newBuilder(definition).setFill(FillRule.LAST).build(), layout);
    }

    /** Whether the tracker fills the gaps and raises alerts. */
    public boolean isTracked() {
        return definition.getFill() == FillRule.MODEL;
    }

    public double sensitivity() {
        return requireNonNullElse(definition.getSensitivity(), 1.0);
    }

    /** The heap that the rule for gaps keeps between appends. */
    long fillHeapBytes() {
        return fillHeapBytes;
    }

    /** About the stored size of what the rule for gaps has learnt. */
    public long fillStateBytes() {
        return isTracked() ? SliceTracker.stateBytes(axes.shape()) : fillHeapBytes;
    }

    long version() {
        return requireNonNullElse(definition.getVersion(), 0L);
    }

    /**
     * These ranks, each capped at its mode's size.
     *
     * @throws BadInput if the stored ranks cannot give them
     */
    public int[] answerRanks(int[] ranks) {
        return BadInput.checking(() -> layout.answerRanks(ranks, Long.MAX_VALUE));
    }

    public boolean differsOnlyInVersion(NetworkSpec other) {
        return Definition.newBuilder(definition)
                .setVersion(other.definition.getVersion())
                .build()
                .equals(other.definition);
    }

    /** Whether this retention drops anything earlier than the other's does. */
    boolean keepsLessThan(NetworkSpec other) {
        return RetentionAge.slices(fullAge, clock) < RetentionAge.slices(other.fullAge, clock)
                || wholeSlicesKept() < other.wholeSlicesKept();
    }

    public double wholeSlicesKept() {
        return Math.min(RetentionAge.slices(sliceAge, clock), RetentionAge.slices(fullAge, clock));
    }

    /** A text that is equal for equal retentions, however they are spelt. It is stored, so its form must not change. */
    String retentionKey() {
        return Double.doubleToLongBits(wholeSlicesKept()) + " "
                + Double.doubleToLongBits(RetentionAge.slices(fullAge, clock));
    }

    /** The heap that an append needs at its worst, with the network's working state and one open step. */
    public long workingBytes() {
        return workingBytes;
    }

    /** A message that says how much heap this network needs. */
    public String heapAdvice(HeapBudget heap) {
        return "network %s of %s needs %s"
                .formatted(Text.quote(definition.getNetwork()), Limits.text(axes.shape()), heap.networkNeeds((double)
                        workingBytes));
    }

    /** How many steps one station may be ahead of the others. */
    public long stepsAhead() {
        return stepsAhead;
    }

    private static int @Nullable [] ints(@Nullable List<Integer> values) {
        return values == null ? null : Numbers.ints(values);
    }

    private static long millis(@Nullable String duration) {
        return duration == null ? 0 : Durations.parse(duration).toMillis();
    }

    public Definition definition() {
        return definition;
    }

    public Axes axes() {
        return axes;
    }

    public TreeLayout layout() {
        return layout;
    }

    public CellTransform transform() {
        return transform;
    }

    public boolean isTransformed() {
        return transform != CellTransform.NONE;
    }

    /**
     * A reading in the form in which it is <em>kept</em>, and so revised; NaN if it is missing. That is its scaled value
     * in float32. Under a transform it is the reading itself, which the slices cannot give back.
     */
    public double kept(double reading, int cell) {
        double kept = isTransformed() ? reading + 0.0 : scaling.apply(reading, cell);
        return Double.isFinite(kept) ? kept : Double.NaN;
    }

    double[] kept(double[] readings) {
        double[] kept = new double[readings.length];
        Arrays.setAll(kept, cell -> kept(readings[cell], cell));
        return kept;
    }

    /** The reading of a value that is {@link #kept}. */
    public double readingOf(double kept, int cell) {
        return isTransformed() ? kept : scaling.reading((float) kept, cell);
    }

    public FeatureScaling scaling() {
        return scaling;
    }

    public ValidRanges valid() {
        return valid;
    }

    public @Nullable StepClock clock() {
        return clock;
    }

    public long lateness() {
        return lateness;
    }

    /** How many milliseconds without data close the open steps; 0 turns this off. */
    public long idleClose() {
        return idleClose;
    }

    @Nullable
    RetentionAge sliceAge() {
        return sliceAge;
    }

    @Nullable
    RetentionAge fullAge() {
        return fullAge;
    }
}
