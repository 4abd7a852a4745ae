package io.tucket.formats.output;

import io.tucket.avro.Answer;

/** Decides which answers CSV and NumPy's formats write. */
final class AnswerContents {
    private AnswerContents() {}

    /** Whether it holds a decomposition, readings or alerts. */
    static boolean holdsArrays(Answer answer) {
        return answer.getCore() != null || answer.getReadings() != null || answer.getAlerts() != null;
    }

    /** A refusal or a closing record has only a status. An empty period is written, so that the others keep their places. */
    static boolean isWritten(Answer answer) {
        return holdsArrays(answer) || answer.getTimeline() != null || answer.getNetworks() != null || isPeriod(answer);
    }

    /** The refusal of a whole query may have a sequence too, but it is the only answer and has no range. */
    static boolean isPeriod(Answer answer) {
        Long sequence = answer.getSequence();
        return sequence != null
                && (sequence > 0 || !answer.getFinal$() || answer.getFrom() != null || answer.getFromIndex() != null);
    }
}
