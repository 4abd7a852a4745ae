package io.tucket.formats.output;

import io.tucket.avro.NumberArray;
import io.tucket.avro.NumberType;
import io.tucket.protocol.Numbers;
import java.util.List;
import java.util.stream.Stream;

/** Lays out an array as CSV rows, with a row for each cell and a column of labels for each mode. */
final class CellRows {
    private CellRows() {}

    /**
     * @param values the cells in row-major order
     * @param reserved the names of the table's other columns
     */
    static ColumnRows of(List<String> modes, List<List<String>> labels, ColumnRows values, List<String> reserved) {
        ColumnNames names = new ColumnNames(
                Stream.concat(reserved.stream(), values.columns().stream()).toList());
        ColumnRows rows = new ColumnRows();
        for (int mode = 0; mode < modes.size(); mode++) {
            List<String> own = labels.get(mode);
            int stride = labels.stream().skip(mode + 1L).mapToInt(List::size).reduce(1, (a, b) -> a * b);
            rows.with(
                    names.next(modes.get(mode)),
                    new ComputedList<>(values.size(), cell -> own.get(cell / stride % own.size())));
        }
        return rows.with(values);
    }

    /** Numbers that came as floats stay floats, and so print with no spurious digits. */
    static List<Number> values(NumberArray array) {
        if (array.getType() == NumberType.FLOAT64) {
            double[] values = Numbers.doubles(array);
            return new ComputedList<>(values.length, at -> values[at]);
        }
        float[] values = Numbers.floats(array.getValues());
        return new ComputedList<>(values.length, at -> values[at]);
    }
}
