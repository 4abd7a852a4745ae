package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.Series;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Works out a network's modes from its series, or checks them against a definition's. */
final class ModeFinder {
    private ModeFinder() {}

    /** The labels of the last mode; none if the definition has no modes yet. */
    static List<String> features(Definition definition) {
        List<Mode> modes = definition.getModes();
        return modes.isEmpty() ? List.of() : Records.labels(modes.get(modes.size() - 1));
    }

    static List<Mode> modes(List<Series> all, ModeNames names) {
        Series first = all.get(0);
        if (first.isSlice()) {
            return Records.definition("", Numbers.ints(first.sliceShape())).getModes();
        }
        int last = first.labels().size();
        List<Mode> modes = new ArrayList<>();
        Set<String> used = new HashSet<>(Set.of("time"));
        for (int mode = 0; mode <= last; mode++) {
            int at = mode;
            List<String> labels = mode == last && names.features() != null
                    ? names.features()
                    : all.stream()
                            .filter(series ->
                                    !series.isSlice() && series.labels().size() == last)
                            .flatMap(series -> at == last
                                    ? series.features().stream()
                                    : Stream.of(series.labels().get(at)))
                            .distinct()
                            .sorted()
                            .toList();
            String name = mode < names.names().size()
                    ? names.names().get(mode)
                    : mode == last ? "feature" : "mode" + (mode + 1);
            boolean located = mode == 0 && names.coordinates().keySet().containsAll(labels);
            modes.add(new Mode(
                    used.add(name) ? name : name + (mode + 1),
                    labels,
                    null,
                    located
                            ? labels.stream()
                                    .map(label ->
                                            requireNonNull(names.coordinates().get(label)))
                                    .toList()
                            : null));
        }
        return modes;
    }

    /** @throws BadInput if the input has other modes than the definition */
    static void check(Definition definition, List<Series> all, ModeNames names) {
        int[] shape = Records.shape(definition);
        String defined =
                "network " + Text.quote(definition.getNetwork()) + " is defined with the shape " + Limits.text(shape);
        if (all.stream()
                .noneMatch(series -> series.isSlice()
                        ? ModeGrowth.takes(definition, Numbers.ints(series.sliceShape()))
                        : series.labels().size() + 1 == shape.length)) {
            throw new BadInput(defined + ", and the input has the shape "
                    + Limits.text(Records.shape(Definition.newBuilder(definition)
                            .setModes(modes(all, names))
                            .build()))
                    + (all.get(0).isSlice()
                            ? ModeGrowth.advice(
                                    definition, Numbers.ints(all.get(0).sliceShape()))
                            : "; give it another --network, or name its labels with --by"));
        }
        List<String> features = features(definition);
        List<String> unknown = Stream.ofNullable(names.features())
                .flatMap(List::stream)
                .filter(name -> Names.find(features, name) < 0)
                .toList();
        if (!unknown.isEmpty()) {
            throw new BadInput(
                    "%s and the features %s, and the input has %s; give --grow to add that, or another --network"
                            .formatted(
                                    defined,
                                    Text.quote(String.join(",", features)),
                                    Text.quote(String.join(",", unknown))));
        }
    }

    /**
     * Checks the features that --values names. Fewer than the network has are a mistake, unless later input can bring
     * the others, or the network may have gained them.
     */
    static void requireAllFeatures(Definition definition, ModeNames names) {
        List<String> features = features(definition);
        if (names.features() != null
                && names.features().size() < features.size()
                && definition.getRevise() == null
                && !ModeGrowth.isAllowed(definition)) {
            throw new BadInput(
                    "network %s is defined with the shape %s and the features %s, and --values would change them to %s; to send only those, give --revise"
                            .formatted(
                                    Text.quote(definition.getNetwork()),
                                    Limits.text(Records.shape(definition)),
                                    Text.quote(String.join(",", features)),
                                    Text.quote(String.join(",", names.features()))));
        }
    }
}
