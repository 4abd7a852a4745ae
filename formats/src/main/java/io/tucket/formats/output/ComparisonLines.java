package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Comparison;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Move;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/** Puts the comparison of one mode in words. */
record ComparisonLines(Answer answer, Factor factor, ModeComparison change) {
    private static final int MOVES_SHOWN = 3;

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        String mode = factor.getMode();
        if (change.getMovedMost().isEmpty() || isOfItself()) {
            lines.add("nothing moved in " + mode);
        } else {
            lines.add("moved most in " + mode + ": " + movedMost());
            List<String> angles = change.getAngles().stream()
                    .skip(change.getForcedAngles())
                    .map(angle -> String.format(Locale.ROOT, "%.1f", angle))
                    .toList();
            if (!angles.isEmpty()) {
                lines.add("angles in " + mode + ": " + String.join(", ", angles) + " degrees");
            }
        }
        List<String> changed = change.getMoves().stream()
                .filter(move -> move.getLeft() != null && move.getJoined() != null)
                .map(move -> move.getLabel() + " left " + move.getLeft() + " and joined " + move.getJoined())
                .toList();
        if (!changed.isEmpty()) {
            lines.add("changed cluster: " + FindingLines.some(changed));
        }
        return lines;
    }

    private String movedMost() {
        double[] movement = FindingLines.array(change.getMovement());
        // The squared lengths of a mode's weighted rows sum to one.
        Standouts standouts = Standouts.ofLengths(movement, FindingLines.ROUNDING / Math.sqrt(movement.length));
        if (change.getMoves().isEmpty()) {
            // A job of release 1 sends no moves.
            return standouts.describe(RowLabels.of(answer, factor)::get);
        }
        return change.getMoves().stream()
                        .filter(move -> change.getMovedMost().contains(move.getRow()))
                        .limit(MOVES_SHOWN)
                        .map(ComparisonLines::sized)
                        .collect(Collectors.joining(", "))
                + " of a typical row"
                + (standouts.any() ? "" : "; none stands out");
    }

    private static String sized(Move move) {
        return move.getLabel() + " by " + TerminalTables.rounded(100 * move.getSize(), 2) + "%";
    }

    /** A job of release 1 names rows even for a range that is compared with itself, and differs only by rounding. */
    private boolean isOfItself() {
        Comparison other = answer.getComparison();
        return change.getMoves().isEmpty()
                && Objects.equals(other.getFromIndex(), answer.getFromIndex())
                && Objects.equals(other.getToIndex(), answer.getToIndex());
    }
}
