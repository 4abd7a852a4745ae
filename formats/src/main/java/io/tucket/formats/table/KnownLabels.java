package io.tucket.formats.table;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.text.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Gives a row's labels their {@linkplain Labels#normal normal} spelling, unless the network has them in another. */
final class KnownLabels {
    private final Function<String, Definition> definitions;

    /** For each network, its spelling of a label in that very spelling, and in the normal one. */
    private final Map<String, Map<String, String>> spellings = new HashMap<>();

    KnownLabels(Function<String, Definition> definitions) {
        this.definitions = definitions;
    }

    List<String> spell(String network, List<String> labels) {
        Map<String, String> known = spellings.computeIfAbsent(network, this::spellingsOf);
        String[] spelled = new String[labels.size()];
        for (int at = 0; at < spelled.length; at++) {
            String normal = Labels.normal(labels.get(at));
            spelled[at] = known.getOrDefault(labels.get(at), known.getOrDefault(normal, normal));
        }
        return List.of(spelled);
    }

    private Map<String, String> spellingsOf(String network) {
        Map<String, String> known = new HashMap<>();
        for (Mode mode : definitions.apply(network).getModes()) {
            for (String label : mode.getLabels()) {
                known.putIfAbsent(Labels.normal(label), label);
                known.put(label, label);
            }
        }
        return known;
    }
}
