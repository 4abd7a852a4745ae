package io.tucket.gateway;

import static java.util.Objects.requireNonNullElse;

import io.tucket.protocol.client.Notices;
import io.tucket.protocol.client.Uploads;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's part in taking data in.
 *
 * @param writing null if clients may not write
 * @param watched the folder whose new files are read, if there is one
 */
public record Intake(
        Notices notices,
        @Nullable Writing writing,
        @Nullable Path watched) {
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
        return new Intake(new Notices(), null, null);
    }

    /** Tells the explorer where a file can be put. Like notices, it names no folder above the watched one. */
    Map<String, Object> description() {
        Map<String, Object> json = new TreeMap<>(Map.of("writable", writing != null));
        if (watched != null) {
            Path folder = watched.toAbsolutePath().normalize();
            json.put("watched", requireNonNullElse(folder.getFileName(), folder).toString());
        }
        return json;
    }
}
