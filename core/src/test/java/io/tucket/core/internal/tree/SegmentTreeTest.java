package io.tucket.core.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tucket.core.Samples;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.HeapDevice;
import io.tucket.core.internal.backend.ScalarKernels;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SegmentTreeTest {
    private static final int[] SHAPE = {3, 2};

    private final MapNodeStore store = new MapNodeStore();

    private StreamSegmentTree tree(TreeLayout layout) {
        return new StreamSegmentTree(layout, store, Backends.open("simd"));
    }

    private static TreeSpan fill(StreamSegmentTree tree, TreeSpan start, List<float[]> slices) {
        TreeSpan span = start;
        for (float[] slice : slices) {
            span = tree.append(span, slice);
        }
        return span;
    }

    @Property(tries = 150, seed = "2")
    void hitsCoverTheRangeAndAreFewestUnderThePublishedRule(@ForAll long seed, @ForAll boolean published) {
        Random random = new Random(seed);
        int length = 1 + random.nextInt(140);
        TreeLayout layout = published
                ? Layouts.published(SHAPE, new int[] {2, 2, 2})
                : new TreeLayout(SHAPE, new int[] {2, 2, 2}, 2, 5, 0.7, false, true);
        StreamSegmentTree tree = tree(layout);
        TreeSpan span = fill(tree, TreeSpan.EMPTY, Samples.lowRank(seed, length, SHAPE, 2, 0.1));
        int from = random.nextInt(length);
        int to = from + 1 + random.nextInt(length - from);
        List<Hit> hits =
                new Recall(layout, span, Choice.range(layout, from, to)).hits(store, new SliceRuns.Run(from, to));
        long next = from;
        for (Hit hit : hits) {
            assertThat(hit.from()).isEqualTo(next);
            assertThat(published || hit.address().end() <= to).isTrue();
            next = hit.to();
        }
        assertThat(next).isEqualTo(to);
        if (published) {
            assertThat(hits).hasSize(fewestByBruteForce(length, from, to));
        }
    }

    /** Tries every way to tile the range with built nodes of which it covers at least 0.7. */
    private static int fewestByBruteForce(int length, int from, int to) {
        int[] fewest = new int[to + 1];
        for (int at = to - 1; at >= from; at--) {
            fewest[at] = Integer.MAX_VALUE;
            for (int span = 1; span <= length; span *= 2) {
                int start = at / span * span;
                int end = Math.min(to, start + span);
                if (start + span <= length && Math.max(from, start) == at && end - at >= 0.7 * span) {
                    fewest[at] = Math.min(fewest[at], 1 + fewest[end]);
                }
            }
        }
        return fewest[from];
    }

    @Property(tries = 20, seed = "3")
    void appendsCostAtMostOneStitchEach(
            @ForAll @IntRange(min = 1, max = 300) int length, @ForAll @IntRange(min = 1, max = 4) int blockLevel) {
        HeapDevice counter = new HeapDevice();
        TreeLayout layout = new TreeLayout(SHAPE, new int[] {2, 2, 2}, blockLevel, 13, 0.7, false, true);
        StreamSegmentTree tree =
                new StreamSegmentTree(layout, new MapNodeStore(), new Dispatcher(new ScalarKernels(), counter, 0));
        fill(tree, TreeSpan.EMPTY, Samples.lowRank(1, length, SHAPE, 2, 0.1));
        int blocks = length >> blockLevel;
        assertThat(counter.stitches)
                .isEqualTo(2 * blocks - Integer.bitCount(blocks))
                .isLessThanOrEqualTo(length);
    }

    @Test
    void agedSlicesLeaveNodesThatStillAnswer() {
        int[] shape = {376, 6};
        int[] ranks = {10, 10, 5};
        StreamSegmentTree tree = tree(TreeLayout.of(shape, Layouts.defaultStoredRanks(shape, ranks)));
        List<float[]> slices = Samples.lowRank(1, 1024, shape, 12, 0.2);
        TreeSpan whole = fill(tree, TreeSpan.EMPTY, slices);
        double raw = 1024.0 * 376 * 6 * Float.BYTES;
        assertThat(whole.bytes() / raw).isLessThan(1.35);
        Tucker aligned = tree.fit(whole, 64, 512).at(ranks);

        TreeSpan aged = tree.dropSlicesBefore(whole, 1024);
        assertThat(aged.bytes() / raw).isLessThan(0.35);
        assertThat(tree.fit(aged, 64, 512).at(ranks)).isEqualTo(aligned);
        RangeFit ragged = tree.fit(aged, 61, 203);
        assertThat(ragged.source().approximateEnds()).isTrue();
        Samples.assertCanonical(ragged.at(ranks));
        assertThat(Samples.excess(ragged.at(ranks), slices.subList(61, 203), shape, ranks))
                .isLessThan(0.04);
    }

    @Test
    void fullRetentionKeepsStateFlatAndCounted() {
        StreamSegmentTree tree = tree(new TreeLayout(SHAPE, new int[] {2, 2, 2}, 2, 13, 0.7, false, true));
        TreeSpan span = TreeSpan.EMPTY;
        long[] peaks = new long[12];
        for (float[] slice : Samples.lowRank(1, 1200, SHAPE, 2, 0.1)) {
            int period = (int) span.end() / 100;
            span = tree.append(span, slice);
            span = tree.dropAllBefore(span, span.end() - 100);
            peaks[period] = Math.max(peaks[period], span.bytes());
            assertThat(store.nodes().values().stream().mapToLong(Node::bytes).sum())
                    .isEqualTo(span.bytes());
            assertThat(tree.fit(span, span.first(), span.end())
                            .at(new int[] {2, 2, 2})
                            .factor(0)
                            .rows())
                    .isEqualTo(span.end() - span.first());
        }
        assertThat(peaks[11]).isCloseTo(peaks[1], withinPercentage(5));
    }
}
