package io.tucket.protocol.client;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a server made of some files that it read together. Its texts name no folder of the server.
 *
 * @param files the names of the first few
 * @param message why the files were not read, or a remark
 * @param revisions each network that took the rows, and its revision afterwards
 */
public record Notice(
        Instant time,
        Source source,
        List<String> files,
        int fileCount,
        Result result,
        @Nullable String message,
        RowAccount rows,
        Map<String, Long> revisions) {
    /** How the files came. */
    public enum Source {
        INPUT,
        WATCH,
        HTTP
    }

    /** How far their rows got. */
    public enum Result {
        /** The job has taken or refused each row. */
        LOADED,
        /** The rows are on their way to a deployed job. */
        SENT,
        NOT_READ
    }
}
