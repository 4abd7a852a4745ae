package io.tucket.formats.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.tucket.avro.Flush;
import io.tucket.avro.NumberArray;
import io.tucket.avro.NumberType;
import io.tucket.wire.Limits;
import io.tucket.wire.Numbers;
import io.tucket.wire.Text;
import io.tucket.wire.Times;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Fills a record from JSON or YAML tokens, by its schema. Text keeps its spelling, so the label 007 stays 007. */
final class RecordReader {
    private final JsonParser in;
    private final Defaults defaults;

    /** What a file's records may leave out: their network, and their times' offset. */
    record Defaults(@Nullable String network, @Nullable ZoneId zone) {
        static final Defaults NONE = new Defaults(null, null);
    }

    RecordReader(JsonParser in, Defaults defaults) {
        this.in = in;
        this.defaults = defaults;
    }

    /** Reads the object that starts at the current token. */
    void fill(SpecificRecordBase record, String name) throws IOException {
        expect(in.isExpectedStartObjectToken(), name, "a JSON object");
        Schema schema = record.getSchema();
        BitSet given = new BitSet();
        for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
            Schema.Field field = schema.getField(key);
            JsonToken token = in.nextToken();
            if (record instanceof Flush && key.equals("flush")) {
                expect(token == JsonToken.VALUE_TRUE, key, "true");
            } else if (field == null) {
                throw new IllegalArgumentException("%s has an unknown field %s; its fields are %s"
                        .formatted(
                                name,
                                Text.quote(key),
                                schema.getFields().stream()
                                        .map(Schema.Field::name)
                                        .collect(Collectors.joining(", "))));
            } else if (token != JsonToken.VALUE_NULL) {
                record.put(field.pos(), field(record, field));
                given.set(field.pos());
            }
        }
        for (Schema.Field field : schema.getFields()) {
            if (!given.get(field.pos())) {
                record.put(field.pos(), absent(record, field, name));
            }
        }
        if (record instanceof NumberArray array) {
            array.setType(NumberType.FLOAT64);
        }
    }

    private @Nullable Object absent(SpecificRecordBase record, Schema.Field field, String name) {
        if (field.hasDefaultValue()) {
            SpecificData data = record.getSpecificData();
            return data.deepCopy(field.schema(), data.getDefaultValue(field));
        }
        if (field.name().equals("network") && defaults.network() != null) {
            return defaults.network();
        }
        throw new IllegalArgumentException(name + " lacks its field " + field.name());
    }

    private Object field(SpecificRecordBase record, Schema.Field field) throws IOException {
        if (field.name().equals("values") && field.schema().getType() == Schema.Type.BYTES) {
            double[] numbers = numbers();
            if (record instanceof NumberArray) {
                return Numbers.toBytes(numbers);
            }
            return Numbers.toBytes(Numbers.narrow(numbers));
        }
        if (field.name().equals("time") && in.currentToken() == JsonToken.VALUE_STRING) {
            return time(in.getText());
        }
        return value(field.schema(), field.name());
    }

    private long time(String text) {
        long time = Times.parse(text, requireNonNullElse(defaults.zone(), ZoneOffset.UTC));
        if (defaults.zone() == null && time != Times.parse(text, ZoneOffset.MAX)) {
            throw new IllegalArgumentException(
                    "the time " + Text.quote(text) + " needs an offset, such as Z or +08:00");
        }
        return time;
    }

    private Object value(Schema schema, String name) throws IOException {
        return switch (schema.getType()) {
            case UNION -> value(schema.getTypes().get(1), name);
            case RECORD -> {
                SpecificRecordBase record =
                        (SpecificRecordBase) SpecificData.get().newRecord(null, schema);
                fill(record, name);
                yield record;
            }
            case ARRAY -> list(schema.getElementType(), name);
            case MAP -> map(schema.getValueType(), name);
            case ENUM -> symbol(schema, name);
            case INT -> Integer.valueOf((int) whole(name, Integer.MAX_VALUE));
            case LONG -> Long.valueOf(whole(name, Long.MAX_VALUE));
            case DOUBLE -> Double.valueOf(number(name));
            case BOOLEAN -> {
                expect(in.currentToken().isBoolean(), name, "true or false");
                yield in.getBooleanValue();
            }
            case BYTES -> ByteBuffer.wrap(in.getBinaryValue());
            default -> text(name);
        };
    }

    private List<Object> list(Schema item, String name) throws IOException {
        expect(in.isExpectedStartArrayToken(), name, "a list");
        List<Object> items = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
            expect(items.size() < Limits.MAX_CELLS, name, "shorter");
            items.add(value(item, "each of " + name));
        }
        return items;
    }

    private Map<String, Object> map(Schema item, String name) throws IOException {
        expect(in.isExpectedStartObjectToken(), name, "an object");
        Map<String, Object> items = new LinkedHashMap<>();
        for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
            in.nextToken();
            items.put(key, value(item, Text.quote(key) + " in " + name));
        }
        return items;
    }

    private Object symbol(Schema schema, String name) throws IOException {
        String symbol = text(name).toUpperCase(Locale.ROOT);
        List<String> known = schema.getEnumSymbols().stream()
                .filter(each -> !each.equals(schema.getEnumDefault()))
                .toList();
        expect(
                known.contains(symbol),
                name,
                "one of " + String.join(", ", known).toLowerCase(Locale.ROOT));
        return SpecificData.get().createEnum(symbol, schema);
    }

    private String text(String name) throws IOException {
        expect(in.currentToken().isScalarValue(), name, "text");
        return in.getText();
    }

    private long whole(String name, long most) throws IOException {
        double number =
                in.currentToken().isNumeric() ? Double.parseDouble(in.getText().replace("_", "")) : Double.NaN;
        expect(number == Math.rint(number), name, "a whole number");
        expect(Math.abs(number) <= (double) most, name, "at most " + most);
        return in.currentToken() == JsonToken.VALUE_NUMBER_INT ? in.getLongValue() : (long) number;
    }

    private double number(String name) throws IOException {
        if (in.currentToken().isNumeric()) {
            return in.getDoubleValue();
        }
        String text = in.currentToken() == JsonToken.VALUE_NULL ? "NaN" : text(name);
        expect(text.matches("NaN|-?Infinity"), name, "a number");
        return Double.parseDouble(text);
    }

    /** Nested lists are read in row-major order. */
    private double[] numbers() throws IOException {
        expect(in.isExpectedStartArrayToken(), "values", "a list of numbers");
        DoubleStream.Builder numbers = DoubleStream.builder();
        for (int depth = 1; depth > 0; ) {
            switch (in.nextToken()) {
                case START_ARRAY -> depth++;
                case END_ARRAY -> depth--;
                default -> numbers.add(number("each of values"));
            }
        }
        return numbers.build().toArray();
    }

    private void expect(boolean holds, String name, String wanted) throws IOException {
        if (!holds) {
            throw new IllegalArgumentException(
                    name + " must be " + wanted + ", not " + Text.quote(requireNonNullElse(in.getText(), "")));
        }
    }
}
