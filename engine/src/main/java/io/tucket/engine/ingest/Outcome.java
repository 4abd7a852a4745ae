package io.tucket.engine.ingest;

/** What became of a record that was taken. Of its values' outcomes, the record has the latest in this list. */
enum Outcome {
    REPEATED,
    USED,
    REPLACED;

    Outcome and(Outcome other) {
        return compareTo(other) < 0 ? other : this;
    }
}
