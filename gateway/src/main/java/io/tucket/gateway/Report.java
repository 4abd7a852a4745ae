package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.formats.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the explorer's charts for some answers as one HTML file that needs no server. */
public final class Report {
    private static final String FIRST_MODULE = "findings/report.js";
    private static final Pattern IMPORTED = Pattern.compile("(?<= from ')\\.[^']+(?=';)");

    private Report() {}

    public static void write(List<Answer> answers, List<Definition> definitions, OutputStream out) throws IOException {
        out.write(html(answers, definitions).getBytes(UTF_8));
    }

    static String html(List<Answer> answers, List<Definition> definitions) throws IOException {
        // With no "<" in the data, no label can end its script element.
        String data = Json.text(new TreeMap<>(Map.of("answers", answers, "definitions", definitions)))
                .replace("<", "\\u003c");
        Map<String, String> modules = new TreeMap<>();
        addModule(FIRST_MODULE, modules);
        return Assets.text("report.html")
                .formatted(
                        Assets.text("findings/findings.css"),
                        data,
                        Assets.text("d3.js"),
                        Json.text(Map.of("imports", modules)),
                        FIRST_MODULE);
    }

    /**
     * Adds a module and all that it imports, each as a data URL. Such a URL has no folder, so relative imports become
     * names in the page's import map.
     */
    private static void addModule(String name, Map<String, String> modules) throws IOException {
        if (modules.putIfAbsent(name, "") != null) {
            return;
        }
        StringBuilder source = new StringBuilder();
        Matcher imported = IMPORTED.matcher(Assets.text(name));
        while (imported.find()) {
            String other = URI.create(name).resolve(imported.group()).toString();
            addModule(other, modules);
            imported.appendReplacement(source, other);
        }
        byte[] bytes = imported.appendTail(source).toString().getBytes(UTF_8);
        modules.put(name, "data:text/javascript;base64," + Base64.getEncoder().encodeToString(bytes));
    }
}
