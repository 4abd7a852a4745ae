package io.tucket.protocol.client;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Separates one query's new answers from repeats. A renewal starts a query anew if the job has lost it, or if its
 * network was deleted and defined again. The job then counts from 0, so such answers are renumbered to keep the
 * sequence rising. They also lose the alerts that an earlier answer held. This class is not thread-safe.
 */
final class AnswerSequences {
    private final Map<String, Newest> byNetwork = new HashMap<>();
    private final boolean standing;

    private static final class Newest {
        long sequence = -1;
        /** What is added to the job's sequence numbers since the query last started anew. */
        long shift;

        long toIndex = -1;
        long revision;
        /** Whether an answer with no sequence has come. Such an answer is the network's last. */
        boolean ended;
    }

    /** @param standing false for a query that is never renewed; a restore only repeats its periods */
    AnswerSequences(boolean standing) {
        this.standing = standing;
    }

    /** Returns whether an answer that is not final is new. A new answer is renumbered if its query has started anew. */
    boolean admit(Answer answer) {
        Newest newest = byNetwork.computeIfAbsent(answer.getNetwork(), _network -> new Newest());
        Long given = answer.getSequence();
        if (given == null) {
            boolean first = !newest.ended;
            newest.ended = true;
            return first;
        }
        long toIndex = requireNonNullElse(answer.getToIndex(), -1L);
        long revision = requireNonNullElse(answer.getRevision(), 0L);
        if (given + newest.shift <= newest.sequence) {
            // A revision may have taken slices away, so it decides before the end does.
            boolean later = revision == newest.revision ? toIndex > newest.toIndex : revision > newest.revision;
            boolean startedAnew = standing && (later || (newest.ended && given == 0));
            if (!startedAnew) {
                return false;
            }
            newest.shift = newest.sequence + 1 - given;
        }
        // After a revision, earlier slices may have new alerts and other indices.
        if (answer.getAlerts() != null
                && revision == newest.revision
                && !newest.ended
                && newest.toIndex >= 0
                && toIndex > newest.toIndex) {
            continueAlerts(answer, newest.toIndex, given == 0);
        }
        newest.sequence = given + newest.shift;
        newest.toIndex = toIndex;
        newest.revision = revision;
        newest.ended = false;
        answer.setSequence(newest.sequence);
        return true;
    }

    /**
     * Makes an answer's alerts follow those raised before the slice {@code heardTo}. A query that has started anew
     * answers for its whole range, which may start before that slice or after it.
     */
    private static void continueAlerts(Answer answer, long heardTo, boolean startedAnew) {
        answer.setAlerts(answer.getAlerts().stream()
                .filter(alert -> alert.getRaisedIndex() >= heardTo)
                .toList());
        long from = requireNonNullElse(answer.getFromIndex(), heardTo);
        if (startedAnew && from > heardTo) {
            String gap = "the query started anew, so alerts may be missing; ask for them with fromIndex " + heardTo
                    + " and toIndex " + from;
            answer.setWarnings(
                    Stream.concat(answer.getWarnings().stream(), Stream.of(gap)).toList());
        }
    }
}
