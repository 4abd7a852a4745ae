package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of each row's cluster in each period of one query and network, for a person to read. */
final class ClusterHistory {
    private static final String NONE = "-";
    private static final String LOOSE = "?";

    private final List<String> periods = new ArrayList<>();
    /** By label: a cell for each period so far. */
    private final Map<String, List<String>> cells = new LinkedHashMap<>();

    private String mode = "";

    /** The factor whose clusters the table follows. Times differ from period to period, so theirs cannot be followed. */
    static Optional<Factor> followed(Answer answer) {
        return answer.getFactors().stream()
                .skip(1)
                .filter(factor -> answer.getSequence() != null && factor.getClusters() != null)
                .findFirst();
    }

    void add(Answer period) {
        followed(period).ifPresent(factor -> {
            mode = factor.getMode();
            List<String> labels = RowLabels.of(period, factor);
            for (int row = 0; row < labels.size(); row++) {
                List<String> own = cells.computeIfAbsent(labels.get(row), _label -> new ArrayList<>());
                pad(own);
                int cluster = factor.getClusters().get(row);
                own.add(cluster < 0 ? NONE : cluster + (ClusterLines.isLoose(factor, row) ? LOOSE : ""));
            }
        });
        periods.add(RowLabels.start(period));
        cells.values().forEach(this::pad);
    }

    private void pad(List<String> own) {
        while (own.size() < periods.size()) {
            own.add(NONE);
        }
    }

    /** Empty if no period has clusters. The longer side of the table runs down the page. */
    List<String> lines() {
        if (cells.isEmpty()) {
            return List.of();
        }
        boolean periodsDown = periods.size() + 1 >= cells.size();
        List<List<String>> rows = new ArrayList<>();
        rows.add(row(periodsDown ? "period" : mode, shortened(periods), "changes"));
        cells.forEach((label, own) -> rows.add(row(label, own, String.valueOf(changes(own)))));
        List<List<String>> shown = periodsDown
                ? IntStream.range(0, periods.size() + 2)
                        .mapToObj(at -> rows.stream().map(row -> row.get(at)).toList())
                        .toList()
                : rows;
        TextTable table = new TextTable(shown.get(0).toArray(String[]::new));
        shown.stream().skip(1).forEach(row -> table.add(row.toArray()));
        List<String> lines = new ArrayList<>(table.toString().lines().toList());
        if (cells.values().stream().flatMap(List::stream).anyMatch(cell -> cell.endsWith(LOOSE))) {
            lines.add(LOOSE + " sits loosely in its cluster, with a firmness below " + ClusterLines.LOOSE);
        }
        return lines;
    }

    private static List<String> row(String first, List<String> middle, String last) {
        return Stream.of(List.of(first), middle, List.of(last))
                .flatMap(List::stream)
                .toList();
    }

    /** Periods that all start at midnight are named by their dates. */
    private static List<String> shortened(List<String> starts) {
        List<String> dates = starts.stream()
                .map(start -> start.replaceFirst("T00:00:00[Z+-].*", ""))
                .toList();
        return dates.stream().anyMatch(date -> date.contains("T")) ? starts : dates;
    }

    private static long changes(List<String> own) {
        List<String> clusters = own.stream()
                .filter(cell -> !cell.equals(NONE))
                .map(cell -> cell.replace(LOOSE, ""))
                .toList();
        return IntStream.range(1, clusters.size())
                .filter(at -> !clusters.get(at).equals(clusters.get(at - 1)))
                .count();
    }
}
