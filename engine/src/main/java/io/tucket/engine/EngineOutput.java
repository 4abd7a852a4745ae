package io.tucket.engine;

import io.tucket.avro.DeadLetter;

/** Where an engine's results go. */
public interface EngineOutput {
    void reply(Reply reply);

    void deadLetter(DeadLetter letter);

    default void taken(int records, boolean repeat) {}

    default void appended() {}
}
