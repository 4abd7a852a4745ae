package io.tucket.core.internal.api;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A set of slices or steps, as runs of consecutive ones. The runs are in order, and neither touch nor overlap. */
public record SliceRuns(List<Run> runs) {
    /** The indices {@code [from, to)}. */
    public record Run(long from, long to) {
        public long length() {
            return to - from;
        }
    }

    public static SliceRuns of(long from, long to) {
        return new SliceRuns(from < to ? List.of(new Run(from, to)) : List.of());
    }

    /** Every index that is in any of the runs. */
    public static SliceRuns union(Stream<Run> any) {
        List<Run> merged = new ArrayList<>();
        any.sorted(Comparator.comparingLong(Run::from)).forEachOrdered(run -> add(merged, run));
        return new SliceRuns(merged);
    }

    /** Adds a run that starts no earlier than the last one. */
    private static void add(List<Run> runs, Run run) {
        int last = runs.size() - 1;
        if (last >= 0 && run.from() <= runs.get(last).to()) {
            runs.set(
                    last, new Run(runs.get(last).from(), Math.max(runs.get(last).to(), run.to())));
        } else if (run.length() > 0) {
            runs.add(run);
        }
    }

    public SliceRuns where(LongPredicate keeps) {
        List<Run> kept = new ArrayList<>();
        indices().filter(keeps).forEachOrdered(index -> add(kept, new Run(index, index + 1)));
        return new SliceRuns(kept);
    }

    /** Those of the indices that lie in {@code [from, to)}. */
    public SliceRuns within(long from, long to) {
        return union(runs.stream().map(run -> new Run(Math.max(from, run.from()), Math.min(to, run.to()))));
    }

    public LongStream indices() {
        return runs.size() == 1
                ? LongStream.range(from(), to())
                : runs.stream().flatMapToLong(run -> LongStream.range(run.from(), run.to()));
    }

    public long count() {
        long count = 0;
        for (Run run : runs) {
            count += run.length();
        }
        return count;
    }

    public boolean isEmpty() {
        return runs.isEmpty();
    }

    /** The first index. There must be one. */
    public long from() {
        return runs.get(0).from();
    }

    /** The index after the last one. */
    public long to() {
        return runs.get(runs.size() - 1).to();
    }
}
