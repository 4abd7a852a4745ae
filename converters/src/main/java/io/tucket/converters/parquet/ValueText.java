package io.tucket.converters.parquet;

import static io.tucket.converters.cells.CellText.DAY_MILLIS;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.converters.cells.CellText;
import io.tucket.formats.input.CellWriter;
import io.tucket.formats.input.NpyFile;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.util.UUID;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;

/** Spells a column's values by its logical type, or by the converted type that older writers give. */
final class ValueText {
    /** The Julian day of 1 January 1970. */
    private static final long JULIAN_1970 = 2_440_588;

    private static final int MAX_SCALE = 400;

    private enum Meaning {
        PLAIN,
        UNSIGNED,
        DECIMAL,
        DATE,
        TIME_OF_DAY,
        TIMESTAMP,
        HALF_FLOAT,
        UUID
    }

    private final Type type;
    private final char mark;
    private Meaning meaning = Meaning.PLAIN;
    private long perMilli = 1;
    private boolean isUtc = true;
    private int scale;

    ValueText(SchemaElement element, char mark) {
        this.mark = mark;
        type = element.getType();
        if (element.isSetConverted_type()) {
            take(element.getConverted_type());
            scale = element.getScale();
        }
        if (element.isSetLogicalType()) {
            take(element.getLogicalType());
        }
        if (scale < 0 || scale > MAX_SCALE) {
            throw new IllegalArgumentException("the scale " + scale);
        }
    }

    private void take(ConvertedType old) {
        meaning = switch (old) {
            case UINT_8, UINT_16, UINT_32, UINT_64 -> Meaning.UNSIGNED;
            case DECIMAL -> Meaning.DECIMAL;
            case DATE -> Meaning.DATE;
            case TIME_MILLIS, TIME_MICROS -> Meaning.TIME_OF_DAY;
            case TIMESTAMP_MILLIS, TIMESTAMP_MICROS -> Meaning.TIMESTAMP;
            default -> Meaning.PLAIN;
        };
        perMilli = old == ConvertedType.TIME_MICROS || old == ConvertedType.TIMESTAMP_MICROS ? 1_000 : 1;
    }

    private void take(LogicalType logical) {
        if (logical.isSetTIMESTAMP()) {
            meaning = Meaning.TIMESTAMP;
            perMilli = perMilli(logical.getTIMESTAMP().getUnit());
            isUtc = logical.getTIMESTAMP().isIsAdjustedToUTC();
        } else if (logical.isSetTIME()) {
            meaning = Meaning.TIME_OF_DAY;
            perMilli = perMilli(logical.getTIME().getUnit());
        } else if (logical.isSetDECIMAL()) {
            meaning = Meaning.DECIMAL;
            scale = logical.getDECIMAL().getScale();
        } else if (logical.isSetINTEGER()) {
            meaning = logical.getINTEGER().isIsSigned() ? Meaning.PLAIN : Meaning.UNSIGNED;
        } else if (logical.isSetDATE()) {
            meaning = Meaning.DATE;
        } else if (logical.isSetFLOAT16()) {
            meaning = Meaning.HALF_FLOAT;
        } else if (logical.isSetUUID()) {
            meaning = Meaning.UUID;
        }
    }

    private static long perMilli(TimeUnit unit) {
        return unit.isSetNANOS() ? 1_000_000 : unit.isSetMICROS() ? 1_000 : 1;
    }

    boolean isInteger() {
        return (type == Type.INT32 || type == Type.INT64) && (meaning == Meaning.PLAIN || meaning == Meaning.UNSIGNED);
    }

    String ofInt(int value) {
        return ofLong(meaning == Meaning.UNSIGNED ? Integer.toUnsignedLong(value) : value);
    }

    String ofLong(long value) {
        return switch (meaning) {
            case UNSIGNED -> Long.toUnsignedString(value);
            case DECIMAL -> decimal(BigDecimal.valueOf(value, scale));
            case DATE -> CellText.date(value);
            case TIME_OF_DAY -> CellText.timeOfDay(value / perMilli);
            case TIMESTAMP -> CellText.time(Math.floorDiv(value, perMilli), isUtc);
            default -> Long.toString(value);
        };
    }

    String ofFloat(float value) {
        return CellText.ofFloat(value).replace('.', mark);
    }

    String ofDouble(double value) {
        return CellText.of(value).replace('.', mark);
    }

    String ofBytes(Binary value) {
        ByteBuffer bytes = value.toByteBuffer().slice();
        if (bytes.remaining() > CellWriter.MAX_CELL_BYTES) {
            return CellWriter.OPAQUE;
        }
        if (type == Type.INT96) {
            long nanos = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
            return CellText.time((bytes.getInt() - JULIAN_1970) * DAY_MILLIS + Math.floorDiv(nanos, 1_000_000), true);
        }
        return switch (meaning) {
            case DECIMAL -> decimal(new BigDecimal(new BigInteger(value.getBytes()), scale));
            case HALF_FLOAT ->
                ofFloat(NpyFile.half(bytes.order(ByteOrder.LITTLE_ENDIAN).getShort()));
            case UUID -> new UUID(bytes.getLong(), bytes.getLong()).toString();
            default -> text(bytes);
        };
    }

    private String decimal(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString().replace('.', mark);
    }

    /** Some writers do not mark their text as text, so whatever is UTF-8 counts. */
    private static String text(ByteBuffer bytes) {
        try {
            return UTF_8.newDecoder().decode(bytes).toString();
        } catch (CharacterCodingException e) {
            return CellWriter.OPAQUE;
        }
    }
}
