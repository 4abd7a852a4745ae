package io.tucket.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cuts for common times must give what the full grammar gives. */
class PlainTimesTest {
    private static final List<String> PLAIN = List.of(
            "2013-01-30T01:00:00.123456+01:00",
            "1969-12-31 23:59:59.9Z",
            "2000/2/29 3:04",
            "1900.02.28",
            "10/03/2004 18",
            "1663803000",
            "1663803000123");
    private static final List<String> OTHERS =
            List.of("2019", "1023.25", "20190101", "1/1/19", "18.00.00", "1:00 pm", "2019010113");

    private static String mutated(String seed, Random random) {
        StringBuilder text = new StringBuilder(seed);
        for (int edits = random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            String letters = random.nextBoolean() ? "0123456789" : "-/.: TZ+m１";
            text.replace(
                    at,
                    at + random.nextInt(2),
                    random.nextInt(5) == 0 ? "" : String.valueOf(letters.charAt(random.nextInt(letters.length()))));
        }
        return text.toString();
    }

    private static void assertSame(TimeText times, TimeSpellings grammar, String text) {
        assertThat(List.of(times.parse(text), times.wasAtClockChange()))
                .as(text)
                .isEqualTo(List.of(grammar.parse(DayNumbers.spelledOut(text)), grammar.wasAtClockChange()));
    }

    @Test
    void mutatedSpellings() {
        assertThat(PLAIN).allMatch(text -> new PlainTimes(DateOrder.DMY).parse(text) != PlainTimes.DECLINED);
        List<String> seeds = Stream.concat(PLAIN.stream(), OTHERS.stream()).toList();
        ZoneId zone = ZoneId.of("America/Sao_Paulo");
        Random random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++) {
            String text = mutated(seeds.get(trial % seeds.size()), random);
            DateOrder order = random.nextInt(5) == 0 ? null : random.nextBoolean() ? DateOrder.DMY : DateOrder.MDY;
            boolean packed = random.nextBoolean();
            assertSame(new TimeText(zone, order, packed), new TimeSpellings(zone, order, packed), text);
            boolean isTime = Stream.of(DateOrder.values())
                    .anyMatch(each -> new TimeSpellings(ZoneOffset.UTC, each, true)
                            .parse(text)
                            .isPresent());
            assertThat(List.of(TimeText.isTime(text), TimeText.isTimeOfDay(text)))
                    .as(text)
                    .isEqualTo(List.of(isTime, TimeSpellings.isTimeOfDay(text)));
        }
    }

    @Test
    void timesInSeveralColumns() {
        Random random = new Random(2);
        PlainTimes plain = new PlainTimes(DateOrder.DMY);
        List<List<String>> seeds = List.of(
                List.of("2013", "3", "1", "0", "30"), List.of("2013.0", "3.0", "1.0"), List.of("10/03/2004", "18:00"));
        int accepted = 0;
        for (int trial = 0; trial < 10_000; trial++) {
            List<String> parts = seeds.get(trial % seeds.size()).stream()
                    .map(part -> random.nextInt(3) == 0 && part.length() > 1 ? mutated(part, random) : part)
                    .toList();
            int[] bounds = new int[parts.size() + 1];
            for (int part = 0; part < parts.size(); part++) {
                bounds[part + 1] = bounds[part] + parts.get(part).getBytes(UTF_8).length;
            }
            long time = plain.parse(
                    String.join("", parts).getBytes(UTF_8),
                    bounds,
                    0,
                    IntStream.range(0, parts.size()).toArray());
            if (time != PlainTimes.DECLINED) {
                accepted++;
                assertThat(time).as("%s", parts).isEqualTo(plain.parse(TimeText.join(parts)));
            }
        }
        assertThat(accepted).isGreaterThan(4_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Europe/Berlin", "Australia/Lord_Howe", "Pacific/Apia", "+05:45"})
    void everyHourOfAYearInAnyOrder(String name) {
        TimeText times = new TimeText(ZoneId.of(name), null, true);
        TimeSpellings grammar = new TimeSpellings(ZoneId.of(name), null, true);
        for (int at = 0; at < 8_760; at++) {
            assertSame(
                    times,
                    grammar,
                    LocalDateTime.of(2011, 1, 2, 0, 15)
                            .plusHours(at * 997L % 8_760)
                            .toString());
        }
    }
}
