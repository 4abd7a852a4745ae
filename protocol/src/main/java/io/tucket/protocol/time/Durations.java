package io.tucket.protocol.time;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.regex.Pattern;

/** Lengths of time as users write them: {@code 0}, {@code 500ms}, {@code 30s}, {@code 2h}, {@code 7d}, {@code PT1H}. */
public final class Durations {
    private static final Duration LONGEST = Duration.ofDays(3_650_000);
    private static final Pattern ZERO = Pattern.compile("0+ ?(ms|s|m|min|h|d|w)?");

    private Durations() {}

    /**
     * Reads a duration, in which a day is 24 hours, and a month and a year have their mean lengths.
     *
     * @throws BadInput with the cause, if the text is no duration
     */
    public static Duration parse(String text) {
        String plain = text.strip();
        if (ZERO.matcher(plain).matches()) {
            return Duration.ZERO;
        }
        try {
            Duration duration = plain.startsWith("P")
                    ? Duration.parse(plain)
                    : Duration.ofMillis(Step.parse(plain).meanMillis());
            if (!duration.isNegative() && duration.compareTo(LONGEST) <= 0) {
                return duration;
            }
        } catch (DateTimeParseException | BadInput e) {
            throw unreadable(text);
        }
        throw unreadable(text);
    }

    /**
     * The time that lies so long before another. Days and months follow the zone's calendar.
     *
     * @throws BadInput with the cause, if the text is no duration
     */
    public static long before(long time, String text, ZoneId zone) {
        Duration duration = parse(text);
        if (duration.isZero() || text.strip().startsWith("P")) {
            return time - duration.toMillis();
        }
        return new StepClock(Step.parse(text), zone, time).startOf(-1);
    }

    /** The shortest text that {@link #parse} reads back. */
    public static String format(Duration duration) {
        return duration.isZero() ? "0s" : Step.ofMillis(duration.toMillis()).toString();
    }

    private static BadInput unreadable(String text) {
        return new BadInput(Text.quote(text) + " is not a duration such as 30s, 15m, 2h or 7d");
    }
}
