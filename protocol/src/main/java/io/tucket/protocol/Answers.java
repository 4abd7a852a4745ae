package io.tucket.protocol;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Status;
import java.util.List;

/** Answers that hold no decomposition. Their text is cut, so that each fits any sink. */
public final class Answers {
    /** The most characters in a query id or a network name. */
    static final int MAX_NAME_CHARS = 512;

    private static final int MAX_MESSAGE_CHARS = 2_000;

    private Answers() {}

    /** A final answer with only a status. */
    public static Answer of(String id, String network, Status status) {
        // Not the builder, which looks up and copies every default.
        Answer answer = new Answer();
        answer.setId(Text.cut(id, MAX_NAME_CHARS));
        answer.setNetwork(Text.cut(network, MAX_NAME_CHARS));
        answer.setStatus(status);
        answer.setFactors(List.of());
        answer.setWarnings(List.of());
        answer.setParts(1);
        answer.setFinal$(true);
        return answer;
    }

    public static Answer refusal(String id, String network, Status status, String message) {
        Answer answer = of(id, network, status);
        answer.setMessage(Text.cut(message, MAX_MESSAGE_CHARS));
        return answer;
    }

    static Answer refusal(Query query, Status status, String message) {
        return refusal(query.getId(), query.getNetwork(), status, message);
    }

    /** A refusal that takes an answer's place among its query's answers. */
    public static Answer inPlaceOf(Answer answer, Status status, String message) {
        Answer refusal = refusal(
                requireNonNullElse(answer.getId(), ""), requireNonNullElse(answer.getNetwork(), ""), status, message);
        refusal.setSequence(answer.getSequence());
        refusal.setFinal$(answer.getFinal$());
        return refusal;
    }

    /** The record that ends a pattern query, after the answers of its networks. */
    public static Answer closing(String id, String pattern, int answered) {
        Answer answer = of(id, pattern, Status.OK);
        answer.setAnswered(answered);
        return answer;
    }
}
