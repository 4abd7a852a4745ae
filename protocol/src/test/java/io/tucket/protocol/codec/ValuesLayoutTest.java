package io.tucket.protocol.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Reading;
import io.tucket.protocol.BadInput;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ValuesLayoutTest {
    private static Reading reading(double first, String... features) {
        Map<String, Double> values = new LinkedHashMap<>();
        Arrays.stream(features).forEach(feature -> values.put(feature, first + values.size()));
        return new Reading("n", 5L, List.of("s"), values);
    }

    private static Object decoded(ByteBuffer bytes) {
        try {
            return UntrustedAvro.decode(bytes, Reading.getClassSchema(), new Reading());
        } catch (BadInput e) {
            return e.getMessage();
        }
    }

    @Test
    void eachReadingKeepsItsOwnFeaturesAndNumbers() {
        for (Reading reading : List.of(
                reading(1, "NO2", "SO2"),
                reading(7, "NO2", "SO2"),
                reading(2, "SO2", "NO2"),
                reading(3, "SO2"),
                reading(4),
                reading(4),
                reading(5, "SO2", "NO2", "O3"))) {
            assertThat(decoded(ByteBuffer.wrap(AvroBytes.encode(reading)))).isEqualTo(reading);
        }
    }

    /** Only the general reader takes a read-only buffer. */
    @Test
    void damagedBytesAfterTheirLikeAreReadAsTheGeneralReaderDoes() {
        byte[] whole = AvroBytes.encode(reading(1, "NO2", "SO2"));
        for (int at = 0; at < whole.length - 1; at++) {
            for (int change : new int[] {1, 2, 'N' ^ 'S'}) {
                byte[] changed = whole.clone();
                changed[at] ^= (byte) change;
                for (ByteBuffer damaged : List.of(ByteBuffer.wrap(changed), ByteBuffer.wrap(whole, 0, at))) {
                    Object expected = decoded(damaged.asReadOnlyBuffer());
                    decoded(ByteBuffer.wrap(whole));
                    assertThat(decoded(damaged)).isEqualTo(expected);
                }
            }
        }
    }
}
