package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The explorer's files, all from the class path. Their paths are no part of the API. */
final class Assets {
    /** The explorer makes a report by putting its answer into this one. */
    private static final String EMPTY_REPORT = "empty-report.html";

    private static final Map<String, String> LIBRARIES = Map.of(
            "d3.js", "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js",
            "jszip.js", "/META-INF/resources/webjars/jszip/3.10.1/dist/jszip.min.js");
    private static final Pattern OWN =
            Pattern.compile("index\\.html|openapi\\.json|(common|charts|findings|explorer)/[a-z-]+\\.(js|css)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "json", "application/json");

    /** All clients share one copy, so a client that does not read holds no memory. */
    private static final Map<String, byte[]> LOADED = new ConcurrentHashMap<>();

    private Assets() {}

    static void serve(Exchange exchange) {
        String name =
                exchange.path().equals("/") ? "index.html" : exchange.path().replaceFirst("^/", "");
        if (!isServed(name)) {
            throw new HttpError(404, "there is no such path; /openapi.json lists them");
        }
        exchange.requireMethod("GET");
        exchange.send(
                200,
                TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8",
                Payload.of(LOADED.computeIfAbsent(name, Assets::load)));
    }

    private static boolean isServed(String name) {
        return name.equals(EMPTY_REPORT)
                || LIBRARIES.containsKey(name)
                || (OWN.matcher(name).matches() && resource(name) != null);
    }

    private static byte[] load(String name) {
        try {
            return (name.equals(EMPTY_REPORT) ? Report.html(List.of(), List.of()) : text(name)).getBytes(UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable URL resource(String name) {
        return Assets.class.getResource(LIBRARIES.getOrDefault(name, name));
    }

    static String text(String name) throws IOException {
        try (InputStream in = requireNonNull(resource(name), name).openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
