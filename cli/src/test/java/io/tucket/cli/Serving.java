package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The command serve on a thread of the test. It watches a folder, because that wait can be interrupted. */
final class Serving implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final Path watched;
    private final Thread thread;
    private final URI uri;

    Serving(Path watched, Object... flags) throws IOException, InterruptedException {
        this.watched = Files.createDirectories(watched);
        String[] arguments = Stream.concat(
                        Stream.of("serve", "--port", 0, "--warm-up", "0s", "--watch", watched), Stream.of(flags))
                .map(Object::toString)
                .toArray(String[]::new);
        Terminal terminal = new Terminal(OutputStream.nullOutputStream(), new PrintStream(err, true, UTF_8), false);
        thread = new Thread(() -> Tucket.run(terminal, arguments));
        thread.start();
        while (!log().matches("(?s).*ready; open \\S+\n.*")) {
            waitBriefly();
        }
        uri = URI.create(log().replaceFirst("(?s).*ready; open (\\S+).*", "$1"));
    }

    private void waitBriefly() throws InterruptedException {
        assertThat(thread.isAlive()).as(this::log).isTrue();
        Thread.sleep(20);
    }

    String log() {
        return err.toString(UTF_8);
    }

    /** Returns the code and the body, with single quotes for double ones. */
    private String send(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        return response.statusCode() + " " + response.body().replace('"', '\'');
    }

    String get(String path) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(uri.resolve(path)));
    }

    String post(String path, byte[] body) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(uri.resolve(path)).POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    String post(String path, String body) throws IOException, InterruptedException {
        return post(path, body.getBytes(UTF_8));
    }

    /** Writes a file to the watched folder, and returns the notice that follows. */
    String drop(String name, String content) throws IOException, InterruptedException {
        return drop(name, content.getBytes(UTF_8));
    }

    String drop(String name, byte[] content) throws IOException, InterruptedException {
        String before = get("/v1/notices");
        Files.write(watched.resolve(name), content);
        while (get("/v1/notices").equals(before)) {
            waitBriefly();
        }
        return newestNotice();
    }

    String newestNotice() throws IOException, InterruptedException {
        return get("/v1/notices").split("\\{'status':", -1)[1];
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
