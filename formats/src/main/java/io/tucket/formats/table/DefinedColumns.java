package io.tucket.formats.table;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.text.Names;
import io.tucket.protocol.Records;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a network's definition names in some tables. A part that is null must be worked out from the data.
 *
 * @param modes the number of the definition's modes; 0 for a new network
 * @param value the definition's one value column, if it was made from a long table
 */
record DefinedColumns(
        @Nullable List<String> by,
        @Nullable List<String> values,
        int modes,
        @Nullable String value) {

    static DefinedColumns of(Definition definition, Tables tables) {
        List<Mode> modes = definition.getModes();
        if (modes.isEmpty()) {
            return new DefinedColumns(null, null, 0, null);
        }
        List<String> names = modes.stream().map(Mode::getName).toList();
        Set<String> keys = tables.columns.subList(0, tables.fileColumn()).stream()
                .map(Names::key)
                .collect(Collectors.toSet());
        List<String> features = Records.labels(modes.get(modes.size() - 1)).stream()
                .filter(feature -> keys.contains(Names.key(feature)))
                .toList();
        String value = definition.getValue();
        boolean hasValue = value != null && tables.hasAll(List.of(value));
        boolean isLong = hasValue || (features.isEmpty() && (value != null || tables.hasAll(names)));
        List<String> by = isLong ? names : names.subList(0, names.size() - 1);
        return new DefinedColumns(
                tables.hasAll(by) ? by : null,
                value != null && hasValue ? List.of(value) : features.isEmpty() ? null : features,
                modes.size(),
                value);
    }

    boolean isNew() {
        return modes == 0;
    }
}
