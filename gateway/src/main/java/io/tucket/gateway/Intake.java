package io.tucket.gateway;

import io.tucket.protocol.client.Notices;
import io.tucket.protocol.client.Uploads;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's part in taking data in.
 *
 * @param writing null if clients may not write
 */
public record Intake(Notices notices, @Nullable Writing writing) {
    /**
     * Where uploads go.
     *
     * @param spool the folder in which a body waits until it has been read
     * @param maxBytes the largest body
     */
    public record Writing(Uploads uploads, Path spool, long maxBytes) {
        public Writing(Uploads uploads, Path spool) {
            this(uploads, spool, 256L << 20);
        }
    }

    /** That of a server which reads no files. */
    public static Intake none() {
        return new Intake(new Notices(), null);
    }
}
