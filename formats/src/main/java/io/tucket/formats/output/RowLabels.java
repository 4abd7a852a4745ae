package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.SliceRun;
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
        return times.isEmpty() ? indices(answer) : times;
    }

    /** Those of time name the chosen slices, even if the factor's values were left out. */
    static List<String> of(Answer answer, Factor factor) {
        if (!factor.getLabels().isEmpty()) {
            return factor.getLabels();
        }
        return factor.getMode().equals("time")
                ? indices(answer)
                : new ComputedList<>(factor.getShape().get(0), String::valueOf);
    }

    /** The names of a decomposition's modes but time. */
    static List<String> modes(Answer answer) {
        return answer.getFactors().stream().skip(1).map(Factor::getMode).toList();
    }

    /** The labels of each of those modes. */
    static List<List<String>> ofSlice(Answer answer) {
        return answer.getFactors().stream()
                .skip(1)
                .map(factor -> of(answer, factor))
                .toList();
    }

    /** Names a period by its start, or by its number if it has none. */
    static String start(Answer period) {
        if (period.getFrom() != null) {
            return period.getFrom();
        }
        return period.getFromIndex() != null ? period.getFromIndex().toString() : "#" + period.getSequence();
    }

    static long sliceCount(Answer answer) {
        return runs(answer).stream()
                .mapToLong(run -> run.getToIndex() - run.getFromIndex())
                .sum();
    }

    private static List<String> indices(Answer answer) {
        long[] indices = runs(answer).stream()
                .flatMapToLong(run -> LongStream.range(run.getFromIndex(), run.getToIndex()))
                .toArray();
        return new ComputedList<>(indices.length, row -> Long.toString(indices[row]));
    }

    private static List<SliceRun> runs(Answer answer) {
        return answer.getRuns() != null
                ? answer.getRuns()
                : List.of(new SliceRun(answer.getFromIndex(), answer.getToIndex()));
    }
}
