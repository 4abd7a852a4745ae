package io.tucket.benchmarks;

import io.tucket.core.TreeQuery;
import io.tucket.core.internal.api.TreeTiming;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Times unions and subsets against plain queries, and exact fits against TensorLy. */
final class QueryCost {
    private static final int QUERIES = 16;
    private static final int EXACT_RANGES = 3;
    private static final double SECONDS = 3;

    private QueryCost() {}

    static String unionsAndSubsets(List<QueriedTensor> tensors) {
        Markdown table = new Markdown(
                "tensor", "slices", "plain, µs", "2 ranges", "4 ranges", "12 ranges", "nine tenths of the stations");
        for (QueriedTensor tensor : tensors) {
            int length = tensor.timedLength();
            Questions draw = new Questions(tensor);
            List<Double> micros = inTurns(
                    tensor,
                    List.of(
                            several(() -> draw.range(length)),
                            several(() -> draw.union(length, 2)),
                            several(() -> draw.union(length, 4)),
                            several(() -> draw.union(length, 12)),
                            several(() -> draw.someRows(draw.range(length), 1, (9 * draw.stations() + 9) / 10))));
            List<Object> row = new ArrayList<>(List.of(tensor.data().name(), length, micros.get(0)));
            micros.stream().skip(1).forEach(each -> row.add(each / micros.get(0)));
            table.row(row.toArray());
        }
        return table.toString();
    }

    static String exactFits(List<QueriedTensor> tensors, TensorLy peer) throws IOException, InterruptedException {
        Markdown table = new Markdown(
                "tensor", "slices", "`exact`, ms", "TensorLy, ms", "times faster", "error above TensorLy's, %");
        for (QueriedTensor tensor : tensors) {
            SideBySide both = new SideBySide();
            for (TreeTiming.Span span : tensor.timedSpans(EXACT_RANGES)) {
                TreeQuery query = TreeQuery.range(span.from(), span.to()).exact();
                double micros = TreeTiming.warmMedian(SECONDS / EXACT_RANGES, () -> micros(tensor, query));
                double error = tensor.data().error(tensor.tree().answer(query).tucker(), span);
                both.add(new Outcome(micros / 1e3, error), peer.tucker(tensor.data(), span));
            }
            table.row(
                    tensor.data().name(),
                    tensor.timedLength(),
                    both.ownMillis(),
                    both.peerMillis(),
                    both.peerMillis() / both.ownMillis(),
                    both.percentAbove().getAverage());
        }
        return table.toString();
    }

    private static List<TreeQuery> several(Supplier<ChosenCells> draw) {
        return Stream.generate(draw).limit(QUERIES).map(ChosenCells::query).toList();
    }

    /** Each kind's median time. The kinds take turns, so that a drift of the machine slows them all alike. */
    private static List<Double> inTurns(QueriedTensor tensor, List<List<TreeQuery>> kinds) {
        List<List<Double>> times = Stream.<List<Double>>generate(ArrayList::new)
                .limit(kinds.size())
                .toList();
        long start = System.nanoTime();
        for (int turn = 0; turn < 2 * QUERIES || (double) (System.nanoTime() - start) < SECONDS * 1e9; turn++) {
            for (int kind = 0; kind < kinds.size(); kind++) {
                times.get(kind).add(micros(tensor, kinds.get(kind).get(turn % QUERIES)));
            }
        }
        // The first half only warms the JIT.
        return times.stream()
                .map(all -> TreeTiming.median(all.subList(all.size() / 2, all.size())))
                .toList();
    }

    private static double micros(QueriedTensor tensor, TreeQuery query) {
        return TreeTiming.micros(() -> Objects.requireNonNull(tensor.tree().answer(query)));
    }
}
