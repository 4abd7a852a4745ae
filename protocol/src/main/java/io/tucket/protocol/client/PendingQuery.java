package io.tucket.protocol.client;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** Collects a query's answers up to the final one. Closing it cancels what is left. */
public final class PendingQuery implements AutoCloseable {
    /** Orders answers by network, with the final one last. A stable sort keeps a network's periods in order. */
    public static final Comparator<Answer> ORDER =
            Comparator.comparing(Answer::getFinal$).thenComparing(Answer::getNetwork);

    private final CompletableFuture<List<Answer>> answers = new CompletableFuture<>();
    private final QueryClient.Call call;

    public PendingQuery(BiFunction<Query, Consumer<Answer>, QueryClient.Call> ask, Query query) {
        List<Answer> received = new ArrayList<>();
        call = ask.apply(query, answer -> {
            received.add(answer);
            if (answer.getFinal$()) {
                received.sort(ORDER);
                answers.complete(received);
            }
        });
    }

    /** The query's answers. Those of a pattern are in order of network, followed by the closing record. */
    public CompletableFuture<List<Answer>> answers() {
        return answers;
    }

    @Override
    public void close() {
        call.close();
    }
}
