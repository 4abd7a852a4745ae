package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Mode;
import io.tucket.avro.Query;
import io.tucket.avro.Reconstruction;
import io.tucket.core.Tensor;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Adds to an answer the clusters, scores and reconstruction that its query asks for. Rows with no data get none. */
final class Findings {
    static final long MAX_RECONSTRUCTED_CELLS = 1L << 22;

    private final HistoryView history;
    private final SegmentTree tree;
    private final SliceRange range;
    private final ObservedRows observed;
    private final Tucker tucker;
    private final Answer answer;
    private final List<Mode> modes;

    Findings(
            HistoryView history,
            SegmentTree tree,
            SliceRange range,
            ObservedRows observed,
            Tucker tucker,
            Answer answer) {
        this.history = history;
        this.tree = tree;
        this.range = range;
        this.observed = observed;
        this.tucker = tucker;
        this.answer = answer;
        modes = history.spec().definition().getModes();
    }

    static void remark(Answer answer, String remark) {
        answer.setMessage(answer.getMessage() == null ? remark : answer.getMessage() + "; " + remark);
    }

    void add(Query query) {
        if (query.getClusters() != null) {
            int rows = tucker.factor(1).rows();
            if (query.getClusters() > rows) {
                throw new BadInput("clusters must be from 1 to " + rows + ", not " + query.getClusters());
            }
            answer.getFactors()
                    .get(1)
                    .setClusters(Numbers.list(
                            RangeClusters.of(history, tree, range, observed, tucker, query.getClusters())));
        }
        if (query.getScores()) {
            Scores.add(answer, history, tree, range, tucker, query.getTimeFactor());
        }
        if (query.getReconstruct() != null) {
            reconstruct(query.getReconstruct());
        }
    }

    private void reconstruct(Map<String, List<String>> chosen) {
        chosen.keySet().forEach(name -> Selection.mode(history.spec(), "reconstruct", name));
        List<List<String>> labels = modes.stream()
                .map(mode -> chosen.containsKey(mode.getName()) ? chosen.get(mode.getName()) : Records.labels(mode))
                .toList();
        double cells = labels.stream().mapToDouble(List::size).reduce((double) range.length(), (a, b) -> a * b);
        if (cells == 0 || cells > MAX_RECONSTRUCTED_CELLS) {
            throw new BadInput(
                    "reconstruct must choose 1 to " + MAX_RECONSTRUCTED_CELLS + " cells, not " + (long) cells);
        }
        int[][] rows = new int[tucker.modes()][];
        rows[0] = IntStream.range(0, (int) range.length()).toArray();
        for (int mode = 0; mode < modes.size(); mode++) {
            rows[mode + 1] = Selection.rows(history.spec(), mode, labels.get(mode));
        }
        Tensor values = tucker.reconstruct(rows);
        history.spec().scaling().undo(values.values(), rows[modes.size()]);
        blankRowsWithoutData(values.values(), rows);
        answer.setReconstruction(new Reconstruction(labels, Numbers.array(values.shape(), values.values())));
    }

    /** {@code rows} holds the chosen rows of each mode, time first. */
    private void blankRowsWithoutData(double[] values, int[][] rows) {
        int stride = 1;
        for (int mode = rows.length - 1; mode > 0; stride *= rows[mode--].length) {
            BitSet blank = observed.withoutData(mode - 1);
            for (int at = 0; !blank.isEmpty() && at < values.length; at += stride) {
                if (blank.get(rows[mode][at / stride % rows[mode].length])) {
                    Arrays.fill(values, at, at + stride, Double.NaN);
                }
            }
        }
    }
}
