package io.tucket.formats.table;

import io.tucket.formats.input.Account;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the files of one group of tables share while their rows are read. */
final class GroupRows {
    final Tables tables;
    final Columns columns;
    final NetworkTimes times;
    final ValueCells cells;
    final ConstantLabels constants;
    final Account account;
    final KnownLabels labels;
    final Map<String, List<Double>> coordinates = new HashMap<>();
    /** Rows of one file that agree in these columns are treated alike, apart from their times and values. */
    final List<Integer> keyColumns = new ArrayList<>();

    long timed;
    long untimed;

    GroupRows(
            Tables tables,
            Columns columns,
            NetworkTimes times,
            ValueCells cells,
            ConstantLabels constants,
            KnownLabels labels,
            Account account) {
        this.labels = labels;
        this.tables = tables;
        this.columns = columns;
        this.times = times;
        this.cells = cells;
        this.constants = constants;
        this.account = account;
        keyColumns.addAll(columns.network());
        keyColumns.addAll(columns.part());
        keyColumns.addAll(columns.by());
        keyColumns.addAll(columns.by().isEmpty() ? List.of() : columns.coordinates());
        constants.columns().stream()
                .filter(column -> !keyColumns.contains(column))
                .forEach(keyColumns::add);
    }

    /** A station that moved keeps its smallest longitude, so that row order does not matter. */
    void addCoordinates(List<String> row, List<String> labels, NumberText numbers) {
        if (labels.isEmpty() || columns.coordinates().isEmpty()) {
            return;
        }
        double longitude = numbers.parse(row.get(columns.coordinates().get(0)));
        double latitude = numbers.parse(row.get(columns.coordinates().get(1)));
        if (Double.isFinite(longitude) && Double.isFinite(latitude)) {
            List<Double> known = coordinates.get(labels.get(0));
            int order = known == null ? -1 : Double.compare(longitude, known.get(0));
            if (order < 0 || (known != null && order == 0 && Double.compare(latitude, known.get(1)) < 0)) {
                coordinates.put(labels.get(0), List.of(longitude, latitude));
            }
        }
    }

    /** @throws BadInput if most times, or most cells of a value column, could not be read */
    void finish() {
        if (untimed > timed) {
            throw new BadInput("most times in " + Text.quote(String.join(",", tables.names(columns.time())))
                    + " cannot be read; name the time's columns with --time, or write them as 2015-03-01 08:00");
        }
        cells.finish();
    }
}
