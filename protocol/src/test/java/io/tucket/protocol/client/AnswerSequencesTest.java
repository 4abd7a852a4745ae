package io.tucket.protocol.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Alert;
import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnswerSequencesTest {
    private final AnswerSequences sequences = new AnswerSequences(true);

    /** An answer with one alert, which was raised at its first slice. */
    private static Answer answer(long sequence, long revision, long from, long to) {
        Answer answer = Answers.of("q", "n", Status.OK);
        answer.setSequence(sequence);
        answer.setRevision(revision);
        answer.setFromIndex(from);
        answer.setToIndex(to);
        Alert alert = new Alert();
        alert.setRaisedIndex(from);
        answer.setAlerts(List.of(alert));
        return answer;
    }

    @Test
    void theAlertsOfABackfillAreKept() {
        assertThat(sequences.admit(answer(0, 0, 0, 10))).isTrue();
        Answer backfill = answer(1, 1, 0, 500);
        assertThat(sequences.admit(backfill)).isTrue();
        assertThat(backfill.getAlerts()).hasSize(1);
    }

    @Test
    void aPeriodThatARestoreRepeatsIsNotNewEvenAfterAnEmptyOne() {
        AnswerSequences periods = new AnswerSequences(false);
        Answer empty = Answers.of("q", "n", Status.EMPTY);
        empty.setSequence(1L);
        assertThat(List.of(answer(0, 0, 0, 10), empty, answer(0, 0, 0, 10), empty, answer(2, 0, 10, 20)))
                .extracting(periods::admit)
                .containsExactly(true, true, false, false, true);
    }

    @Test
    void afterARestartALaterRevisionIsNewAndAnEarlierOneIsNot() {
        assertThat(sequences.admit(answer(0, 1, 0, 10))).isTrue();
        assertThat(sequences.admit(answer(1, 1, 10, 11))).isTrue();
        assertThat(sequences.admit(answer(0, 0, 0, 99))).isFalse();
        Answer shortened = answer(1, 2, 0, 5);
        assertThat(sequences.admit(shortened)).isTrue();
        assertThat(shortened.getSequence()).isEqualTo(2);
    }
}
