package io.tucket.protocol.client;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What became of the rows of some input. Each row that was read is in exactly one of the other counts.
 *
 * @param used the rows that a network took, or, if no job has reported on them, those that can be passed on
 * @param reasons why rows were not used, followed by remarks on rows that were
 */
public record RowAccount(
        long used,
        long repeated,
        long replaced,
        long skipped,
        long refused,
        List<Reason> reasons,
        List<String> warnings) {
    /** What a reason leads to. */
    public enum Outcome {
        /** The input or the history has the row already, so nothing is lost. */
        REPEATED,
        /** The row cannot be read. */
        SKIPPED,
        /** The row's network cannot take it. */
        REFUSED,
        /** A remark, which counts no row as lost. */
        NOTED
    }

    /** One reason, how often it occurred, and its first few cases. */
    public record Reason(Outcome outcome, String text, long count, List<String> examples) {}

    public long read() {
        return used + repeated + replaced + skipped + refused;
    }

    /** This account with its examples and warnings rewritten. */
    public RowAccount withTexts(UnaryOperator<String> rewrite) {
        List<Reason> rewritten = reasons.stream()
                .map(reason -> new Reason(
                        reason.outcome(),
                        reason.text(),
                        reason.count(),
                        reason.examples().stream().map(rewrite).toList()))
                .toList();
        return new RowAccount(
                used,
                repeated,
                replaced,
                skipped,
                refused,
                rewritten,
                warnings.stream().map(rewrite).toList());
    }
}
