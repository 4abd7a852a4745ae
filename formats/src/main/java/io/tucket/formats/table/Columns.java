package io.tucket.formats.table;

import io.tucket.formats.text.TimeText;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The role of each column.
 *
 * @param coordinates longitude and latitude, if the tables have both
 * @param isLong whether there is one value column, and the last label names the feature
 * @param leftOut the columns of numbers that are not read
 * @param part the column that says which part of its row's period a value is for, if there is one
 * @param doubtful those of the columns left out that the user should hear of
 * @param timeWasChosen whether other columns could have been taken for the time
 * @param sample the rows by which the columns were judged
 */
record Columns(
        List<Integer> time,
        List<Integer> part,
        List<Integer> network,
        List<Integer> by,
        List<Integer> values,
        List<Integer> coordinates,
        boolean isLong,
        List<Integer> leftOut,
        Map<Integer, ColumnBehaviour.Verdict> doubtful,
        boolean timeWasChosen,
        UnusedLabels unusedLabels,
        Sample sample) {

    /** The columns that have no role. */
    List<Integer> unused(Tables tables) {
        Set<Integer> used =
                Stream.of(time, part, network, by, values).flatMap(List::stream).collect(Collectors.toSet());
        return IntStream.range(0, tables.fileColumn())
                .filter(column -> !used.contains(column))
                .boxed()
                .toList();
    }

    /** The time of each sampled row, as one text. */
    Stream<String> sampledTimes() {
        return IntStream.range(0, sample.size())
                .mapToObj(row -> TimeText.join(
                        time.stream().map(column -> sample.text(row, column)).toList()));
    }
}
