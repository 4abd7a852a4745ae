package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.formats.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Turns the fields of records into columns by their schema, so that CSV and NumPy's formats name them alike. */
final class RecordColumns {
    /** An absent value is the empty text. */
    record Column(String name, Schema.Type type, List<Object> values) {}

    /** These only carry the parts of a large answer, which are joined before it is written. */
    private static final Set<String> OF_PARTS = Set.of("part", "parts", "chunk", "checksum");

    private static final Set<Schema.Type> NESTED = Set.of(Schema.Type.RECORD, Schema.Type.ARRAY);

    private RecordColumns() {}

    /** A column for each field, in which a list or a record is JSON. */
    static List<Column> of(String prefix, Schema schema, List<? extends IndexedRecord> records) {
        return schema.getFields().stream()
                .map(field -> column(prefix, field, records))
                .toList();
    }

    /** The answer's single values that are present, each as a column of one row. */
    static List<Column> summary(Answer answer) {
        List<Column> columns = new ArrayList<>();
        addSingleValues(columns, "", answer);
        addSingleValues(columns, "comparison_", answer.getComparison());
        addSingleValues(columns, "cp_", answer.getCp());
        addSingleValues(columns, "sensor_", answer.getSensors());
        return columns;
    }

    static List<Column> stats(Answer answer) {
        List<Column> columns = new ArrayList<>();
        addSingleValues(columns, "", answer.getStats());
        return columns;
    }

    private static void addSingleValues(List<Column> columns, String prefix, @Nullable IndexedRecord record) {
        if (record == null) {
            return;
        }
        for (Schema.Field field : record.getSchema().getFields()) {
            if (record.get(field.pos()) != null && !NESTED.contains(type(field)) && !OF_PARTS.contains(field.name())) {
                columns.add(column(prefix, field, List.of(record)));
            }
        }
    }

    private static Column column(String prefix, Schema.Field field, List<? extends IndexedRecord> records) {
        return new Column(
                prefix + field.name().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT),
                type(field),
                records.stream().map(record -> plain(record.get(field.pos()))).toList());
    }

    private static Schema.Type type(Schema.Field field) {
        return (field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema()).getType();
    }

    private static Object plain(@Nullable Object value) {
        if (value instanceof GenericEnumSymbol<?>) {
            // JSON knows which symbols are written in lower case.
            return Json.text(value).replace("\"", "");
        }
        if (value instanceof List<?> || value instanceof IndexedRecord) {
            return Json.text(value);
        }
        return value == null ? "" : value;
    }
}
