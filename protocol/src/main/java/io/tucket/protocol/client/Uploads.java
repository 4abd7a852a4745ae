package io.tucket.protocol.client;

import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Passes the files that clients send to a job. */
public interface Uploads {
    /** One file on its way in. */
    interface Upload {
        /** Blocks until the job has the file's rows. An unusable file gives a notice too. */
        Notice load(Path file) throws IOException;
    }

    /**
     * Checks a request's parameters, before its file has arrived.
     *
     * @throws BadInput with the cause, if a parameter is unknown or has a wrong value
     */
    Upload prepare(Map<String, String> parameters);
}
