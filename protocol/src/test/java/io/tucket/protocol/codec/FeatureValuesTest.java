package io.tucket.protocol.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FeatureValuesTest {
    @Test
    void itIsTheMapOfItsValuesAtAnySizeAndFindsARepeat() {
        for (int size : new int[] {1, 8, 9, 16, 17, 100}) {
            FeatureValues values = new FeatureValues();
            Map<String, Double> expected = new LinkedHashMap<>();
            for (int feature = size; feature > 0; feature--) {
                values.append("f" + feature, feature % 3);
                expected.put("f" + feature, feature % 3.0);
            }
            assertThat(values).isEqualTo(expected).hasSameHashCodeAs(expected).hasToString(expected.toString());
            assertThat(expected).isEqualTo(values);
            assertThat(values.values()).containsExactlyElementsOf(expected.values());
            assertThat(values.getOrDefault("other", -1.0)).isEqualTo(-1);
            assertThat(values.hasRepeats()).isFalse();
            values.append("f1", 7);
            assertThat(values.hasRepeats()).isTrue();
        }
    }

    /** There are far more texts than places, and many share their first and last eight bytes. */
    @Test
    void recentTextsAreToldApartByEveryByteAndTheirLength() {
        for (int length = 0; length <= 70; length++) {
            for (int changed = 0; changed < Math.max(1, length); changed++) {
                for (byte value = 0; value < 40; value++) {
                    byte[] bytes = new byte[length + 2];
                    bytes[1 + changed] = value;
                    assertThat(RecentTexts.of(bytes, 1, length)).isEqualTo(new String(bytes, 1, length, UTF_8));
                }
            }
        }
    }

    @Test
    void featuresWithOneHashAreToldApart() {
        FeatureValues values = new FeatureValues();
        values.append("Aa", 1);
        values.append("BB", 1);
        assertThat(values.hasRepeats()).isFalse();
    }
}
