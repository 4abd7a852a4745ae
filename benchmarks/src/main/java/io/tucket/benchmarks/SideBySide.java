package io.tucket.benchmarks;

import io.tucket.core.internal.api.TreeTiming;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Tucket's outcomes and a peer's, on the same ranges. Times are medians. */
final class SideBySide {
    private final List<Outcome> own = new ArrayList<>();
    private final List<Outcome> peer = new ArrayList<>();

    void add(Outcome ownOutcome, Outcome peerOutcome) {
        own.add(ownOutcome);
        peer.add(peerOutcome);
    }

    double ownMillis() {
        return TreeTiming.median(own.stream().map(Outcome::millis).toList());
    }

    double peerMillis() {
        return TreeTiming.median(peer.stream().map(Outcome::millis).toList());
    }

    /** How much larger Tucket's errors are than the peer's. */
    DoubleSummaryStatistics percentAbove() {
        return IntStream.range(0, own.size())
                .mapToDouble(i -> 100 * (own.get(i).error() / peer.get(i).error() - 1))
                .summaryStatistics();
    }
}
