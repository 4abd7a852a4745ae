package io.tucket.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tucket.avro.Answer;
import io.tucket.formats.input.InputFiles;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A process that a test started. Closing it ends it by its id. */
final class Program implements AutoCloseable {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    private static Path launcher;

    private final Process process;
    private final Path out = Files.createTempFile("tucket-e2e", ".out");
    private final Path err = Files.createTempFile("tucket-e2e", ".err");

    Program(Map<String, String> environment, Object... words) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(flatten(words)).redirectOutput(out.toFile()).redirectError(err.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
        process.getOutputStream().close();
        Stream.of(out, err).forEach(file -> file.toFile().deleteOnExit());
    }

    private static List<String> flatten(Object... words) {
        return Stream.of(words)
                .flatMap(word ->
                        word instanceof List<?> list ? flatten(list.toArray()).stream() : Stream.of(word.toString()))
                .toList();
    }

    /** The launcher of the distribution archive, unpacked outside the checkout under a path with spaces. */
    static synchronized Path launcher() throws IOException, InterruptedException {
        if (launcher == null) {
            String name = "tucket-" + System.getProperty("tucket.version");
            Path folder = Files.createTempDirectory("tucket with spaces");
            Runtime.getRuntime()
                    .addShutdownHook(
                            new Thread(() -> org.apache.flink.util.FileUtils.deleteDirectoryQuietly(folder.toFile())));
            new Program(Map.of(), "tar", "-xzf", ROOT.resolve("cli/target/" + name + ".tar.gz"), "-C", folder).output();
            launcher = folder.resolve(name + "/bin/tucket");
        }
        return launcher;
    }

    static Program tucket(Object... arguments) throws IOException, InterruptedException {
        return new Program(Map.of(), launcher(), List.of(arguments));
    }

    /** The real Beijing files, or a skipped test. */
    static List<Path> beijing() throws IOException {
        Path folder = Path.of(System.getProperty("tucket.data", ""), "beijing");
        assumeTrue(Files.isDirectory(folder), "-Dtucket.data names no folder of real data");
        return InputFiles.list(folder);
    }

    /** Waits for it to succeed. */
    String output() throws IOException, InterruptedException {
        assertThat(succeeds())
                .as(messages() + Text.cut(Files.readString(out), 2_000))
                .isTrue();
        return Files.readString(out);
    }

    /** Waits for it to end. */
    boolean succeeds() throws InterruptedException {
        boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        close();
        return ended && process.exitValue() == 0;
    }

    /** Without their stats, which are not repeatable. */
    List<Answer> answers() throws IOException, InterruptedException {
        return output().lines().map(Program::answer).toList();
    }

    /** Reads JSON, and drops the stats. */
    static Answer answer(String json) {
        return repeatable(Json.read(json.getBytes(UTF_8), new Answer()));
    }

    /** Without its stats. */
    static Answer repeatable(Answer answer) {
        return Answer.newBuilder(answer).setStats(null).build();
    }

    String messages() throws IOException {
        return Files.readString(err);
    }

    /** A server's address, once it is healthy. */
    URI address() throws Exception {
        URI uri = URI.create(until(
                "the server's address",
                () -> Pattern.compile("listening on (\\S+)")
                        .matcher(messages())
                        .results()
                        .map(found -> found.group(1))
                        .findFirst()));
        until("health", () -> Optional.of(http(uri.resolve("health"), null)).filter(body -> body.contains("OK")));
        return uri;
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    static String http(URI uri, String body) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri).version(HttpClient.Version.HTTP_1_1);
        return HttpClient.newHttpClient()
                .send(
                        (body == null ? request : request.POST(HttpRequest.BodyPublishers.ofString(body))).build(),
                        HttpResponse.BodyHandlers.ofString())
                .body();
    }

    static <T> T until(String what, Callable<Optional<T>> attempt) throws Exception {
        Instant deadline = Instant.now().plus(PATIENCE);
        // Most waits are short. In a long one, frequent attempts would slow down what is awaited.
        for (long pause = 20; Instant.now().isBefore(deadline); pause = Math.min(pause + 20, 200)) {
            Optional<T> found = attempt.call();
            if (found.isPresent()) {
                return found.get();
            }
            Thread.sleep(pause);
        }
        throw new AssertionError("gave up waiting for " + what);
    }

    /** Sends a signal such as STOP, which makes it hang until CONT. */
    void signal(String name) throws IOException, InterruptedException {
        new Program(Map.of(), "kill", "-" + name, process.pid()).output();
    }

    void kill() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    @Override
    public void close() throws InterruptedException {
        process.destroy();
        if (!process.waitFor(30, TimeUnit.SECONDS)) {
            kill();
        }
    }
}
