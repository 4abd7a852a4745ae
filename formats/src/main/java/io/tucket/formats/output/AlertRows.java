package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Alert;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * A row for each alert. The columns are the same for every network, so that the alerts of a pattern can be written as
 * they come: {@code feature} is the last label, and {@code station} holds the others.
 */
record AlertRows(List<Alert> alerts) implements CsvRows {
    static final List<String> COLUMNS = List.of(
            "type",
            "station",
            "feature",
            "from",
            "to",
            "ongoing",
            "raised",
            "value",
            "expected",
            "score",
            "from_index",
            "to_index",
            "raised_index");

    static String type(Alert alert) {
        return alert.getType().name().toLowerCase(Locale.ROOT);
    }

    @Override
    public List<String> columns() {
        return COLUMNS;
    }

    @Override
    public void forEach(Consumer<List<String>> out) {
        for (Alert alert : alerts) {
            List<String> labels = alert.getLabels();
            out.accept(List.of(
                    type(alert),
                    CsvCells.text(RowLabels.joined(labels.subList(0, labels.size() - 1))),
                    CsvCells.text(labels.get(labels.size() - 1)),
                    requireNonNullElse(alert.getFrom(), ""),
                    requireNonNullElse(alert.getTo(), ""),
                    String.valueOf(alert.getOngoing()),
                    requireNonNullElse(alert.getRaised(), ""),
                    CsvCells.number(requireNonNullElse(alert.getValue(), Double.NaN)),
                    CsvCells.number(alert.getExpected()),
                    CsvCells.score(alert.getScore()),
                    String.valueOf(alert.getFromIndex()),
                    String.valueOf(alert.getToIndex()),
                    String.valueOf(alert.getRaisedIndex())));
        }
    }
}
