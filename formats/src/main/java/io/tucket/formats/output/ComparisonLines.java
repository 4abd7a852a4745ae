package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts the comparison of one mode in words. */
final class ComparisonLines {
    private static final int MOVES_SHOWN = 3;
    /** A smaller share of a typical row comes from rounding, as when a range is compared with itself. */
    private static final double LEAST_SIZE = 0.005;

    private final Answer answer;
    private final Factor factor;
    private final ModeComparison change;
    private final List<String> labels;
    /** The rows that have data in both ranges. */
    private final List<Integer> compared;

    ComparisonLines(Answer answer, Factor factor, ModeComparison change) {
        this.answer = answer;
        this.factor = factor;
        this.change = change;
        labels = RowLabels.of(answer, factor);
        compared = IntStream.range(0, change.getMovement().size())
                .filter(row -> !change.getMovement().get(row).isNaN())
                .boxed()
                .toList();
    }

    List<String> lines() {
        String mode = factor.getMode();
        Integer largest = compared.stream()
                .max(Comparator.comparingDouble(this::size))
                .filter(row -> size(row) >= LEAST_SIZE)
                .orElse(null);
        if (largest == null) {
            return List.of((compared.isEmpty() ? "no row has data in both ranges in " : "nothing moved in ") + mode);
        }
        List<String> lines = new ArrayList<>();
        lines.add("moved most in " + mode + ": "
                + (change.getMovedMost().isEmpty()
                        ? "nothing stands out (at most " + sized(List.of(largest)) + ")"
                        : sized(change.getMovedMost())));
        List<String> angles = change.getAngles().stream()
                .skip(change.getForcedAngles())
                .map(angle -> String.format(Locale.ROOT, "%.1f", angle))
                .toList();
        if (!angles.isEmpty()) {
            lines.add("angles in " + mode + ": " + String.join(", ", angles) + " degrees");
        }
        List<String> changed = changedClusters();
        if (!changed.isEmpty()) {
            lines.add("changed cluster: " + FindingLines.some(changed));
        }
        return lines;
    }

    /** As in a Move, which not every row has. The squared lengths of the compared rows sum to one. */
    private double size(int row) {
        return change.getMovement().get(row) * Math.sqrt(compared.size());
    }

    private String sized(List<Integer> rows) {
        return rows.stream()
                        .limit(MOVES_SHOWN)
                        .map(row -> labels.get(row) + " by " + TerminalTables.rounded(100 * size(row), 2) + "%")
                        .collect(Collectors.joining(", "))
                + " of a typical row";
    }

    private List<String> changedClusters() {
        List<Integer> own = requireNonNullElse(factor.getClusters(), List.of());
        List<Integer> other = requireNonNullElse(answer.getComparison().getClusters(), List.of());
        return IntStream.range(0, Math.min(own.size(), other.size()))
                .filter(row -> !own.get(row).equals(other.get(row)) && own.get(row) >= 0 && other.get(row) >= 0)
                .mapToObj(row -> labels.get(row) + " left " + other.get(row) + " and joined " + own.get(row))
                .toList();
    }
}
