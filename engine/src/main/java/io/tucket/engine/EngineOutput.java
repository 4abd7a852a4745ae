package io.tucket.engine;

import io.tucket.avro.DeadLetter;
import io.tucket.engine.isolation.Faults;
import io.tucket.engine.query.Reply;
import java.util.function.Consumer;

/** Where an engine's results go. */
public interface EngineOutput {
    void reply(Reply reply);

    void deadLetter(DeadLetter letter);

    /** Reports records that a network has taken. {@code repeat} is true if they changed nothing. */
    default void taken(int records, boolean repeat) {}

    /** Reports a new slice, and how many alerts it raised. */
    default void appended(int alerts) {}

    static EngineOutput of(Consumer<Reply> replies, Consumer<DeadLetter> letters) {
        return new EngineOutput() {
            @Override
            public void reply(Reply reply) {
                emit(reply, replies);
            }

            @Override
            public void deadLetter(DeadLetter letter) {
                emit(letter, letters);
            }
        };
    }

    /** Wraps what the receiver throws, so that it is not blamed on the record that the engine is working on. */
    private static <T> void emit(T result, Consumer<T> receiver) {
        try {
            receiver.accept(result);
        } catch (RuntimeException e) {
            throw new Faults.OutputException(e);
        }
    }
}
