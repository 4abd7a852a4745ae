package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import java.util.List;
import java.util.stream.LongStream;

/** Names the rows of an answer, by number where the network has no labels or no clock. */
final class RowLabels {
    private RowLabels() {}

    /** The labels of one cell, given the labels of each mode. The last mode's change fastest. */
    static List<String> ofCell(List<List<String>> labels, int cell) {
        String[] own = new String[labels.size()];
        int rest = cell;
        for (int mode = own.length - 1; mode >= 0; mode--) {
            own[mode] = labels.get(mode).get(rest % labels.get(mode).size());
            rest /= labels.get(mode).size();
        }
        return List.of(own);
    }

    /** A sensor's labels as one name. */
    static String joined(List<String> labels) {
        return String.join(" / ", labels);
    }

    /** The times of an answer's readings, or their indices. */
    static List<String> times(Answer answer) {
        List<String> times = answer.getReadings().getTimes();
        return times.isEmpty()
                ? LongStream.range(answer.getFromIndex(), answer.getToIndex())
                        .mapToObj(Long::toString)
                        .toList()
                : times;
    }

    static String of(Answer answer, Factor factor, int row) {
        if (!factor.getLabels().isEmpty()) {
            return factor.getLabels().get(row);
        }
        return String.valueOf(factor.getMode().equals("time") ? answer.getFromIndex() + row : row);
    }
}
