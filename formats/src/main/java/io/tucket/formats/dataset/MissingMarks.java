package io.tucket.formats.dataset;

import io.tucket.formats.input.Account;
import io.tucket.formats.text.NumberText;
import java.util.Map;
import java.util.TreeMap;

/** Counts the readings whose value often means no data, and warns of them. */
final class MissingMarks {
    /** How often each number must occur to get a warning. Some, such as 9999, can also be real values. */
    private static final Map<Double, Integer> LEAST_COUNTS = Map.of(
            -999.0, 1, -9999.0, 1, -99999.0, 1, -999.9, 1, -999.99, 1, -200.0, 1, -99.0, 3, -99.9, 2, 9999.0, 3,
            99999.0, 2);

    private final Map<Double, Long> counts = new TreeMap<>();

    void add(double value) {
        if ((value <= -99 || value >= 9999) && LEAST_COUNTS.containsKey(value)) {
            counts.merge(value, 1L, Long::sum);
        }
    }

    static boolean warnsOf(double value, int count) {
        return count >= LEAST_COUNTS.getOrDefault(value, Integer.MAX_VALUE);
    }

    void warn(Account account) {
        counts.forEach((number, count) -> {
            if (count >= LEAST_COUNTS.getOrDefault(number, 0)) {
                String text = NumberText.format(number);
                account.say("warning: %s occurs %s and is taken as a reading; if it means no data, give --missing %s"
                        .formatted(text, count == 1 ? "once" : count + " times", text));
            }
        });
    }
}
