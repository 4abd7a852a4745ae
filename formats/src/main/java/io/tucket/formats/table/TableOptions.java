package io.tucket.formats.table;

import io.tucket.formats.text.DateOrder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's settings for reading tables. A setting that is null is worked out from the data. */
public record TableOptions(
        @Nullable List<String> time,
        @Nullable List<String> by,
        @Nullable List<String> values,
        @Nullable String networkColumn,
        List<String> missing,
        @Nullable DateOrder dateOrder,
        @Nullable Charset encoding,
        @Nullable Character separator,
        @Nullable Character decimal,
        @Nullable Integer skipRows,
        List<String> sheets,
        Layout layout) {

    TableOptions withColumns(@Nullable List<String> labels, @Nullable List<String> valueColumns) {
        return new TableOptions(
                time,
                labels,
                valueColumns,
                networkColumn,
                missing,
                dateOrder,
                encoding,
                separator,
                decimal,
                skipRows,
                sheets,
                layout);
    }

    List<String> namedColumns() {
        return Stream.of(time, values)
                .filter(Objects::nonNull)
                .flatMap(List::stream)
                .toList();
    }
}
