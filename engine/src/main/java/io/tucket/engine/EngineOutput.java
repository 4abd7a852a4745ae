package io.tucket.engine;

import io.tucket.avro.DeadLetter;
import java.util.function.Consumer;

/** Where an engine's results go. */
public interface EngineOutput {
    void reply(Reply reply);

    void deadLetter(DeadLetter letter);

    default void taken(int records, boolean repeat) {}

    default void appended() {}

    static EngineOutput of(Consumer<Reply> replies, Consumer<DeadLetter> letters) {
        return new EngineOutput() {
            @Override
            public void reply(Reply reply) {
                replies.accept(reply);
            }

            @Override
            public void deadLetter(DeadLetter letter) {
                letters.accept(letter);
            }
        };
    }
}
