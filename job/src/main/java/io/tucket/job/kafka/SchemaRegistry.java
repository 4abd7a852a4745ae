package io.tucket.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tucket.formats.json.Json;
import io.tucket.job.JobOptions;
import io.tucket.wire.Text;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The two calls of Confluent's registry API that framing needs. An outage is an I/O error, so that no record is lost to it. */
final class SchemaRegistry implements Serializable {
    private static final long serialVersionUID = 1;
    private static final Duration TIMEOUT = Duration.ofSeconds(20);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .connectTimeout(TIMEOUT)
            .version(HttpClient.Version.HTTP_1_1)
            .build();
    private static final ObjectMapper JSON = new ObjectMapper();

    private final String url;
    private final @Nullable String basicAuth;
    private final ConcurrentHashMap<Integer, Schema> schemas = new ConcurrentHashMap<>();
    private final ConcurrentHashMap<String, Integer> ids = new ConcurrentHashMap<>();

    SchemaRegistry(String url, @Nullable String basicAuth) {
        if (!url.matches("https?://[^@\\s]+")) {
            throw new IllegalArgumentException(
                    "the registry's URL must start with http:// or https://, and its password goes in "
                            + JobOptions.REGISTRY_AUTH.key());
        }
        this.url = url.replaceFirst("/+$", "");
        this.basicAuth = basicAuth;
    }

    /** @throws IllegalArgumentException if the registry has no Avro schema of this id */
    Schema schema(int id) {
        return schemas.computeIfAbsent(id, _id -> {
            JsonNode found = call(request("/schemas/ids/" + id).GET())
                    .orElseThrow(() -> new IllegalArgumentException("the schema registry has no schema " + id));
            try {
                return new Schema.Parser().parse(found.path("schema").asText());
            } catch (RuntimeException e) {
                throw new IllegalArgumentException(
                        "schema " + id + " is not a self-contained Avro schema: " + e.getMessage(), e);
            }
        });
    }

    int register(String topic, Schema schema) {
        return ids.computeIfAbsent(
                topic,
                _topic -> call(request("/subjects/" + topic + "-value/versions")
                                .POST(HttpRequest.BodyPublishers.ofString(
                                        Json.text(Map.of("schema", schema.toString())))))
                        .orElseThrow(() ->
                                new UncheckedIOException(new IOException("there is no schema registry at " + url)))
                        .path("id")
                        .asInt());
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(TIMEOUT)
                .header("Content-Type", "application/vnd.schemaregistry.v1+json");
        return basicAuth == null
                ? request
                : request.header(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(basicAuth.getBytes(UTF_8)));
    }

    private Optional<JsonNode> call(HttpRequest.Builder request) {
        try {
            HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
            if (response.statusCode() != 200 && response.statusCode() != 404) {
                throw new IOException("status " + response.statusCode() + ", " + Text.quote(response.body()));
            }
            return response.statusCode() == 200 ? Optional.of(JSON.readTree(response.body())) : Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException("the schema registry at " + url + " failed: " + e, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while asking the schema registry", e);
        }
    }
}
