package io.tucket.core.internal.api;

import io.tucket.core.Tucker;
import io.tucket.core.internal.reference.ScratchAls;
import io.tucket.core.internal.tree.MapNodeStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Times a tree over some slices. Work is repeated, and the first half of the rounds only warms the JIT. */
public final class TreeTiming {
    private static final int MIN_ROUNDS = 3;

    private final TreeLayout layout;
    private final Backend backend;
    private final List<float[]> slices;
    private SegmentTree tree;
    private TreeSpan span = TreeSpan.EMPTY;

    /** A range and the ranks to ask for. */
    public record Span(int from, int to, int[] ranks) {}

    public TreeTiming(TreeLayout layout, Backend backend, List<float[]> slices) {
        this.layout = layout;
        this.backend = backend;
        this.slices = slices;
        tree = backend.tree(layout, new MapNodeStore());
    }

    /** Draws seeded ranges whose lengths are spread evenly on a logarithmic scale. */
    public static List<Span> randomSpans(int slices, int count, int[] ranks) {
        Random random = new Random(1);
        double shortest = Math.min(slices, 16);
        return IntStream.range(0, count)
                .mapToObj(_each -> {
                    int length = (int) Math.round(shortest * Math.pow(slices / shortest, random.nextDouble()));
                    int from = random.nextInt(slices - length + 1);
                    return new Span(from, from + length, ranks);
                })
                .toList();
    }

    /** Builds the tree anew. */
    public void build() {
        NodeQueue nodes = backend.queue(new MapNodeStore());
        tree = nodes.tree(layout, nodes);
        span = TreeSpan.EMPTY;
        for (float[] slice : slices) {
            span = tree.append(span, slice);
        }
        span = span.plusBytes(nodes.finish());
    }

    /** The mean time of an append, in the median warm round. */
    public double appendMicros(double seconds) {
        return warmMedian(seconds, () -> micros(this::build) / slices.size());
    }

    /** The median time of a query, in the median warm round. The tree keeps nothing between queries. */
    public double queryMicros(List<Span> spans, double seconds) {
        return warmMedian(
                seconds,
                () -> median(
                        spans.stream().map(each -> micros(() -> query(each))).toList()));
    }

    public Tucker query(Span range) {
        return tree.fit(span, range.from(), range.to()).at(range.ranks());
    }

    /** The answer's error over that of converged Tucker-ALS from scratch, minus one. */
    public double excess(Span range) {
        return ScratchAls.excess(
                backend.kernels(),
                query(range),
                slices.subList(range.from(), range.to()),
                layout.shape(),
                range.ranks());
    }

    public long bytes() {
        return span.bytes();
    }

    public static double warmMedian(double seconds, DoubleSupplier round) {
        List<Double> rounds = new ArrayList<>();
        for (long start = System.nanoTime();
                rounds.size() < MIN_ROUNDS || (double) (System.nanoTime() - start) < seconds * 1e9; ) {
            rounds.add(round.getAsDouble());
        }
        return median(rounds.subList(rounds.size() / 2, rounds.size()));
    }

    public static double micros(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (double) (System.nanoTime() - start) / 1e3;
    }

    public static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
