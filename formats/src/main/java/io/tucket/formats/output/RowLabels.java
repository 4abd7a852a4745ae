package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;

/** Names a factor's rows, by number where the network has no labels or no clock. */
final class RowLabels {
    private RowLabels() {}

    static String of(Answer answer, Factor factor, int row) {
        if (!factor.getLabels().isEmpty()) {
            return factor.getLabels().get(row);
        }
        return String.valueOf(factor.getMode().equals("time") ? answer.getFromIndex() + row : row);
    }
}
