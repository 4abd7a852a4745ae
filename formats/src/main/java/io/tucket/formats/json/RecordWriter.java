package io.tucket.formats.json;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tucket.avro.DefinitionAction;
import io.tucket.avro.Flush;
import io.tucket.avro.NumberArray;
import io.tucket.avro.NumberType;
import io.tucket.avro.QueryKind;
import io.tucket.wire.Numbers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Writes records field by field. Nulls are left out, packed numbers become arrays, and other bytes Base64. */
final class RecordWriter {
    private final JsonGenerator out;

    RecordWriter(JsonGenerator out) {
        this.out = out;
    }

    void value(@Nullable Object value) throws IOException {
        if (value instanceof Double number) {
            number(number);
        } else if (value instanceof Number whole) {
            out.writeNumber(whole.longValue());
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof SpecificRecordBase record) {
            record(record);
        } else if (value instanceof List<?> items) {
            out.writeStartArray();
            for (Object item : items) {
                value(item);
            }
            out.writeEndArray();
        } else if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                out.writeFieldName(entry.getKey().toString());
                value(entry.getValue());
            }
            out.writeEndObject();
        } else if (value instanceof ByteBuffer bytes) {
            out.writeBinary(Numbers.bytes(bytes));
        } else if (value instanceof QueryKind || value instanceof DefinitionAction) {
            out.writeString(value.toString().toLowerCase(Locale.ROOT));
        } else if (value == null) {
            out.writeNull();
        } else {
            out.writeString(value.toString());
        }
    }

    private void record(SpecificRecordBase record) throws IOException {
        out.writeStartObject();
        for (Schema.Field field : record.getSchema().getFields()) {
            Object value = record.get(field.pos());
            if (value == null || value instanceof NumberType) {
                continue;
            }
            out.writeFieldName(field.name());
            if (value instanceof ByteBuffer packed && field.name().equals("values")) {
                packed(record, packed);
            } else {
                value(value);
            }
        }
        if (record instanceof Flush) {
            out.writeBooleanField("flush", true);
        }
        out.writeEndObject();
    }

    private void packed(SpecificRecordBase owner, ByteBuffer bytes) throws IOException {
        out.writeStartArray();
        if (owner instanceof NumberArray array && array.getType() == NumberType.FLOAT64) {
            for (double value : Numbers.doubles(array)) {
                number(value);
            }
        } else {
            for (float value : Numbers.floats(bytes)) {
                if (Float.isNaN(value)) {
                    out.writeNull();
                } else {
                    out.writeNumber(value);
                }
            }
        }
        out.writeEndArray();
    }

    private void number(double value) throws IOException {
        if (Double.isNaN(value)) {
            out.writeNull();
        } else {
            out.writeNumber(value);
        }
    }
}
