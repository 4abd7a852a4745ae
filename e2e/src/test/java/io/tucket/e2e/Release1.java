package io.tucket.e2e;

import static org.junit.jupiter.api.Assumptions.abort;

import io.tucket.formats.json.Json;
import io.tucket.protocol.codec.Projection;
import io.tucket.protocol.codec.WireSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.util.FileUtils;

/** Release 1, built from its commit on first use and kept in the user's cache folder. */
final class Release1 {
    private static final String COMMIT = "c15e27f3203a2926a277f602db5c4a8362e9704d";
    private static final String CLUSTER_JAR = "tucket-job-cluster.jar";

    private Release1() {}

    static Path clusterJar() throws IOException, InterruptedException {
        return home().resolve(CLUSTER_JAR);
    }

    static Program tucket(Object... arguments) throws IOException, InterruptedException {
        return new Program(Map.of(), home().resolve("bin/tucket"), List.of(arguments));
    }

    /** Release 1 refuses a field that it does not know, even at its default, so this uses the oldest format that fits. */
    static String json(SpecificRecordBase record) {
        return Json.text(
                WireSchemas.oldestWhole(record, Projection.Encoding.JSON).record());
    }

    /** The unpacked distribution, with the cluster jar. The test is skipped if the history lacks the commit. */
    static synchronized Path home() throws IOException, InterruptedException {
        Path cache = Optional.ofNullable(System.getenv("XDG_CACHE_HOME"))
                .filter(given -> !given.isEmpty())
                .map(Path::of)
                .orElse(Path.of(System.getProperty("user.home"), ".cache"));
        Path home = cache.resolve("tucket/release-" + COMMIT);
        if (!Files.exists(home)) {
            if (!isInHistory()) {
                String message = "NOT TESTED AGAINST RELEASE 1: this checkout's history lacks commit " + COMMIT
                        + ". In a shallow clone, run git fetch --unshallow.";
                System.err.println("\n***** " + message + " *****\n");
                abort(message);
            }
            build(home);
        }
        return home;
    }

    private static boolean isInHistory() throws IOException, InterruptedException {
        // Through env, a missing git is an exit status too.
        return new Program(Map.of(), "env", "git", "-C", Program.ROOT, "cat-file", "-e", COMMIT).succeeds();
    }

    /** It is built aside and renamed, so that an interrupted build is never taken for complete. */
    private static void build(Path home) throws IOException, InterruptedException {
        Path work = Files.createTempDirectory(Files.createDirectories(home.getParent()), "build");
        try {
            Path archive = work.resolve("source.tar");
            run("git", "-C", Program.ROOT, "archive", "--output", archive, COMMIT);
            run("tar", "-xf", archive, "-C", work);
            run(
                    "mvn",
                    "-B",
                    "-q",
                    "-f",
                    work.resolve("pom.xml"),
                    "-pl",
                    "cli",
                    "-am",
                    "-Dquick",
                    "-DskipTests",
                    "package");
            run("tar", "-xzf", work.resolve("cli/target/tucket-1.0.0.tar.gz"), "-C", work);
            Path built = work.resolve("tucket-1.0.0");
            Files.move(work.resolve("job/target").resolve(CLUSTER_JAR), built.resolve(CLUSTER_JAR));
            if (!Files.exists(home)) {
                Files.move(built, home);
            }
        } finally {
            FileUtils.deleteDirectory(work.toFile());
        }
    }

    private static void run(Object... words) throws IOException, InterruptedException {
        new Program(Map.of(), words).output();
    }
}
