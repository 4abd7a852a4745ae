package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * An answer's readings as a wide table, with a row for each time and station. Each feature has a column of values, and
 * one that says whether the value was filled. Those hold true and false, so that the reader takes them for no feature.
 *
 * @param reserved the names of the table's other columns
 */
record ReadingRows(Answer answer, List<String> reserved) implements CsvRows {
    /** Takes one row of readings. A value is NaN if its sensor has never reported, and is then not filled. */
    interface Visitor {
        void row(String time, List<String> station, double[] values, boolean[] filled);
    }

    static List<String> features(Answer answer) {
        List<List<String>> labels = answer.getReadings().getLabels();
        return labels.get(labels.size() - 1);
    }

    /** The names of the columns that come before the values. */
    static List<String> keyColumns(Answer answer) {
        List<String> names =
                new ArrayList<>(List.of(answer.getReadings().getTimes().isEmpty() ? "index" : "time"));
        names.addAll(answer.getModes().subList(0, answer.getModes().size() - 1));
        return names;
    }

    static void visit(Answer answer, Visitor visitor) {
        List<List<String>> labels = answer.getReadings().getLabels();
        List<List<String>> stationModes = labels.subList(0, labels.size() - 1);
        List<List<String>> stations = IntStream.range(
                        0, stationModes.stream().mapToInt(List::size).reduce(1, (a, b) -> a * b))
                .mapToObj(station -> RowLabels.ofCell(stationModes, station))
                .toList();
        double[] values = Numbers.doubles(answer.getReadings().getValues());
        double[] observed = Numbers.doubles(answer.getReadings().getObserved());
        double[] row = new double[features(answer).size()];
        boolean[] filled = new boolean[row.length];
        int cell = 0;
        for (String time : RowLabels.times(answer)) {
            for (List<String> station : stations) {
                for (int feature = 0; feature < row.length; feature++, cell++) {
                    row[feature] = values[cell];
                    filled[feature] = observed[cell] == 0 && !Double.isNaN(values[cell]);
                }
                visitor.row(time, station, row, filled);
            }
        }
    }

    @Override
    public List<String> columns() {
        ColumnNames names = new ColumnNames(reserved);
        List<String> columns = new ArrayList<>();
        keyColumns(answer).forEach(name -> columns.add(names.next(name)));
        features(answer).forEach(name -> columns.add(names.next(name)));
        features(answer).forEach(name -> columns.add(names.next(name + "_filled")));
        return columns;
    }

    @Override
    public void forEach(Consumer<List<String>> out) {
        List<String> cells = new ArrayList<>();
        visit(answer, (time, station, values, filled) -> {
            cells.clear();
            cells.add(time);
            station.forEach(label -> cells.add(CsvCells.text(label)));
            for (double value : values) {
                cells.add(CsvCells.number(value));
            }
            for (boolean flag : filled) {
                cells.add(String.valueOf(flag));
            }
            out.accept(cells);
        });
    }
}
