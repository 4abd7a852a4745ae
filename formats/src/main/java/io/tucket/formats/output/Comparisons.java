package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import java.util.List;

/** Finds the comparisons of an answer's modes. */
final class Comparisons {
    private Comparisons() {}

    static List<ModeComparison> of(Answer answer) {
        return answer.getComparison() == null
                ? List.of()
                : answer.getComparison().getModes();
    }

    /** The comparison of this factor's mode, or none. */
    static List<ModeComparison> of(Answer answer, Factor factor) {
        return of(answer).stream()
                .filter(change -> change.getMode().equals(factor.getMode()))
                .toList();
    }
}
