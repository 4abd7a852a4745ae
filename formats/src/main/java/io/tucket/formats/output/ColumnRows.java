package io.tucket.formats.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Rows for a CSV table that is built column by column. A short column ends in empty cells. */
final class ColumnRows implements CsvRows {
    private final Map<String, List<?>> columns = new LinkedHashMap<>();

    ColumnRows with(String name, List<?> values) {
        columns.put(name, values);
        return this;
    }

    ColumnRows with(ColumnRows others) {
        columns.putAll(others.columns);
        return this;
    }

    ColumnRows with(List<RecordColumns.Column> fields) {
        fields.forEach(field -> with(field.name(), field.values()));
        return this;
    }

    ColumnRows without(List<String> names) {
        names.forEach(columns::remove);
        return this;
    }

    int size() {
        return columns.values().stream().mapToInt(List::size).max().orElse(0);
    }

    @Override
    public List<String> columns() {
        return List.copyOf(columns.keySet());
    }

    @Override
    public void forEach(Consumer<List<String>> out) {
        int size = size();
        for (int row = 0; row < size; row++) {
            List<String> cells = new ArrayList<>();
            for (List<?> values : columns.values()) {
                cells.add(row < values.size() ? CsvCells.of(values.get(row)) : "");
            }
            out.accept(cells);
        }
    }
}
