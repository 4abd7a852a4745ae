package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Readings;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.engine.history.FeatureScaling;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Answers a readings query: the stored cells of a range in their own units, with each fill marked. */
final class ReadingsAnswerer {
    private static final int MAX_CELLS = 1 << 22;

    private final Query query;
    private final HistoryView history;
    private final SliceRange range;
    private final Selection selection;

    /**
     * Plans the answer.
     *
     * @throws BadInput with the cause, if the query selects what the network lacks, or too much
     */
    ReadingsAnswerer(Query query, HistoryView history, SliceRange range) {
        this.query = query;
        this.history = history;
        this.range = range;
        selection = new Selection(history.spec(), query.getSelect());
        int slicesThatFit = MAX_CELLS / selection.count();
        if (range.length() > slicesThatFit) {
            throw new BadInput("an answer may hold %d readings, not %d; select fewer rows%s"
                    .formatted(
                            MAX_CELLS,
                            range.length() * selection.count(),
                            slicesThatFit == 0 ? "" : ", or ask for at most " + slicesThatFit + " slices at a time"));
        }
    }

    QueryCost cost() {
        TreeLayout layout = history.spec().layout();
        double cells = (double) range.length() * selection.count();
        boolean exact = !layout.compressed() && range.from() >= history.span().firstWhole();
        double sliceNanos = 5_000 + layout.cells() * (exact ? 3 : 3 + layout.storedRanks()[layout.lead()] / 2.0);
        sliceNanos += history.spec().isTransformed() ? 5_000 + 6.0 * layout.cells() : 0;
        QueryCost cost = QueryCost.ofSending(12 * cells
                        + 32.0 * range.length()
                        + history.spec().axes().labelBytes())
                .plus(new QueryCost(16 * cells + 16.0 * layout.cells(), 60 * cells + sliceNanos * range.length()));
        return query.getBothSides() ? cost.plus(BackwardFill.cost(history, range, sliceNanos, cells)) : cost;
    }

    /** No slice from this one on is read. */
    long end() {
        return query.getBothSides() ? BackwardFill.end(history, range) : range.to();
    }

    Answer answer(NodeStore nodes, Backend backend) {
        SegmentTree tree = backend.tree(history.spec().layout(), nodes);
        int[] cells = selection.cells();
        float[] observed = new float[(int) range.length() * cells.length];
        double[] readings = history.spec().transform().takesDifferences()
                ? new DifferencedReadings(history, tree, range, cells).values(observed, query.getBothSides())
                : fromSlices(tree, backend, cells, observed);

        int[] shape = IntStream.concat(IntStream.of((int) range.length()), Arrays.stream(selection.shape()))
                .toArray();
        Answer answer = range.startAnswer(query, history);
        answer.setModes(selection.modeNames());
        answer.setReadings(new Readings(
                history.labels(LongStream.range(range.from(), range.to())),
                selection.labels(),
                Numbers.array(shape, readings),
                Numbers.array(shape, observed)));
        RangeWarnings.describe(answer, history, query, range, selection.chosen());
        warnIfApproximate(answer);
        return answer;
    }

    /** The chosen cells' values, slice by slice. It sets a 1 in {@code observed} for each that was read. */
    private double[] fromSlices(SegmentTree tree, Backend backend, int[] cells, float[] observed) {
        float[] scaled = new float[observed.length];
        BitSet neverRead = history.log().unseen(range.to() - 1);
        for (int slice = 0; slice < range.length(); slice++) {
            float[] values = history.slice(tree, range.from() + slice);
            BitSet missing = history.log().missing(range.from() + slice);
            // A slice that was replaced in place may hold a cell's only reading.
            neverRead.and(missing);
            for (int each = 0; each < cells.length; each++) {
                scaled[slice * cells.length + each] = values[cells[each]];
                observed[slice * cells.length + each] = missing.get(cells[each]) ? 0 : 1;
            }
        }
        if (query.getBothSides()) {
            neverRead.andNot(new BackwardFill(history, tree, backend, range, cells).blendInto(scaled, observed));
        }
        FeatureScaling scaling = history.spec().scaling();
        CellTransform transform = history.spec().transform();
        double[] readings = new double[scaled.length];
        for (int slice = 0, at = 0; slice < range.length(); slice++) {
            // A row that joined later has no fill before that.
            BitSet unknown = history.log().addedSince(range.from() + slice);
            unknown.or(neverRead);
            // A log in float32 would cost a reading its last digits.
            double[] kept = history.spec().isTransformed()
                            && range.from() + slice >= history.span().firstWhole()
                    ? history.log().readings(range.from() + slice).readings()
                    : null;
            for (int each = 0; each < cells.length; each++, at++) {
                if (unknown.get(cells[each])) {
                    readings[at] = Double.NaN;
                } else if (kept != null && observed[at] == 1) {
                    readings[at] = kept[cells[each]];
                } else {
                    readings[at] = transform.undo(scaling.reading(scaled[at], cells[each]), Double.NaN);
                }
            }
        }
        return readings;
    }

    private void warnIfApproximate(Answer answer) {
        List<String> warnings = new ArrayList<>(answer.getWarnings());
        if (history.spec().layout().compressed()) {
            warnings.add("this network's slices are so wide that each is kept as a decomposition, so even the observed"
                    + " values are approximate; exactSlices keeps them as they come");
        } else if (range.from() < history.span().firstWhole()
                && history.spec().transform().takesDifferences()) {
            warnings.add("retention has left only the differences of the slices before index %d, so they have no values"
                    .formatted(history.span().firstWhole()));
        } else if (range.from() < history.span().firstWhole()) {
            warnings.add(
                    "retention has dropped the slices before index %d, so their values are rebuilt from decompositions, and approximate"
                            .formatted(history.span().firstWhole()));
        }
        answer.setWarnings(warnings);
    }
}
