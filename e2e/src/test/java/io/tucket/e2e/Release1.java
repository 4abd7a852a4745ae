package io.tucket.e2e;

import static org.junit.jupiter.api.Assumptions.abort;

import io.tucket.formats.json.Json;
import io.tucket.protocol.codec.Projection;
import io.tucket.protocol.codec.WireSchemas;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecordBase;

/** Release 1, built from its commit on first use and kept in the user's cache folder. */
final class Release1 {
    private static final String CLUSTER_JAR = "tucket-job-cluster.jar";

    private Release1() {}

    static Path clusterJar() throws IOException, InterruptedException {
        return home().resolve(CLUSTER_JAR);
    }

    static Program tucket(Object... arguments) throws IOException, InterruptedException {
        // Its clients do no arithmetic, and start sooner with the quick compiler alone.
        Map<String, String> environment = List.of("ask", "send").contains(arguments[0].toString())
                ? Map.of("TUCKET_JAVA_OPTS", "-XX:TieredStopAtLevel=1")
                : Map.of();
        return new Program(environment, home().resolve("bin/tucket"), List.of(arguments));
    }

    /** Release 1 refuses a field that it does not know, even at its default, so this uses the oldest format that fits. */
    static String json(SpecificRecordBase record) {
        return Json.text(
                WireSchemas.oldestWhole(record, Projection.Encoding.JSON).record());
    }

    /** The unpacked distribution, with the cluster jar. The test is skipped if the history lacks the commit. */
    static synchronized Path home() throws IOException, InterruptedException {
        Program build = new Program(Map.of(), Program.ROOT.resolve("e2e/build-release-1"));
        if (!build.succeeds() && build.messages().contains("history lacks commit")) {
            String message = "NOT TESTED AGAINST RELEASE 1: " + build.messages().strip();
            System.err.println("\n***** " + message + " *****\n");
            abort(message);
        }
        return Path.of(build.output().strip());
    }
}
