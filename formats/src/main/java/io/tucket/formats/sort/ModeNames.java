package io.tucket.formats.sort;

import io.tucket.avro.Definition;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The names and coordinates that an input gives for a network's modes.
 *
 * @param names the modes' names; empty if the input does not name them
 * @param features the last mode's labels in their order; null to sort those that occur
 * @param value the one value column of a long table
 * @param coordinates the longitude and latitude for each label of the first mode
 * @param adviceOnAveraging what to do if rows share a time and labels; empty if there is nothing to say
 */
public record ModeNames(
        List<String> names,
        @Nullable List<String> features,
        @Nullable String value,
        Map<String, List<Double>> coordinates,
        String adviceOnAveraging) {
    public static final ModeNames NONE = new ModeNames(List.of(), null, null, Map.of(), "");

    /** Whether features match in any case, as column names do. A long table's are labels, which must match exactly. */
    public boolean featuresAreColumns(Definition definition) {
        return features != null || definition.getValue() == null;
    }
}
