package io.tucket.formats.text;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads the times of a table in one zone. It leaves to {@link TimeSpellings} what {@link PlainTimes} declines, so most
 * inputs need no regular expression. It is not thread-safe.
 */
public final class TimeText {
    private static final int MAX_CACHED = 1 << 18;
    /** Every spelling has at least this many digits. */
    private static final int LEAST_DIGITS = 4;

    private final ZoneId zone;
    private final @Nullable DateOrder order;
    private final boolean packedDigits;
    private final boolean takesDayNumbers;
    private final PlainTimes plain;
    private final ZoneOffsets offsets;
    /** Times that are not plain are cached, because every station repeats the same times. */
    private final Map<String, OptionalLong> cache = new HashMap<>();

    private boolean atClockChange;

    /** @param packedDigits whether ten digits are yyyyMMddHH, and not seconds since 1970 */
    public TimeText(ZoneId zone, @Nullable DateOrder order, boolean packedDigits) {
        this(zone, order, packedDigits, true);
    }

    /** Any reading may look like a {@linkplain DayNumbers day number}, so only a column that is known for times has them. */
    private TimeText(ZoneId zone, @Nullable DateOrder order, boolean packedDigits, boolean takesDayNumbers) {
        this.takesDayNumbers = takesDayNumbers;
        this.zone = zone;
        this.order = order;
        this.packedDigits = packedDigits;
        plain = new PlainTimes(order);
        offsets = new ZoneOffsets(zone);
    }

    public ZoneId zone() {
        return zone;
    }

    /** Joins a time's columns into one text. They are a date and a time of day, or year, month, day and so on. */
    public static String join(List<String> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        int dateParts =
                parts.get(0).length() == 4 || parts.get(0).matches("\\d{4}\\.0") ? Math.min(3, parts.size()) : 1;
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.size(); i++) {
            String part = parts.get(i);
            text.append(i == 0 ? "" : i < dateParts ? "-" : i == dateParts ? " " : ":");
            text.append(part, 0, part.length() - (part.length() <= 6 && part.endsWith(".0") ? 2 : 0));
        }
        return text.toString();
    }

    /** Whether the text is a time in either date order. */
    public static boolean isTime(String text) {
        return mayBeTime(text)
                && (isYear(text)
                        || new TimeText(ZoneOffset.UTC, DateOrder.DMY, true, false)
                                .parse(text)
                                .isPresent()
                        || new TimeText(ZoneOffset.UTC, DateOrder.MDY, true, false)
                                .parse(text)
                                .isPresent());
    }

    private static boolean isYear(String text) {
        return text.length() == 4 && text.charAt(0) != '0' && digits(text) == 4;
    }

    /** Rules out text with too few digits, and numbers too long for a year and too short for a date. */
    private static boolean mayBeTime(String text) {
        int digits = digits(text);
        boolean isNumber = digits + (text.indexOf('.') >= 0 ? 1 : 0) + (text.startsWith("-") ? 1 : 0) == text.length();
        return digits >= LEAST_DIGITS && !(isNumber && text.length() > 4 && digits < 8);
    }

    private static int digits(String text) {
        int digits = 0;
        for (int at = 0; at < text.length(); at++) {
            digits += text.charAt(at) >= '0' && text.charAt(at) <= '9' ? 1 : 0;
        }
        return digits;
    }

    public static boolean isTimeOfDay(String text) {
        // It starts with an hour, and has a colon, two points, or an a.m. or p.m.
        boolean possible = !text.isEmpty()
                && Character.isDigit(text.charAt(0))
                && (text.indexOf(':') == 1
                        || text.indexOf(':') == 2
                        || text.indexOf('.') < text.lastIndexOf('.')
                        || text.indexOf('m') >= 0
                        || text.indexOf('M') >= 0);
        return possible && TimeSpellings.isTimeOfDay(text);
    }

    public static boolean isPacked(String text) {
        return (text.startsWith("19") || text.startsWith("20")) && TimeSpellings.isPacked(text);
    }

    /** The first two numbers and the year of a date whose year comes last; empty for any other text. */
    public static int[] yearLast(String text) {
        boolean possible = text.length() > 3
                && text.length() <= TimeSpellings.MAX_CHARS
                && !(Character.isDigit(text.charAt(1)) && Character.isDigit(text.charAt(2)));
        return possible ? TimeSpellings.yearLast(text) : new int[0];
    }

    /** Returns milliseconds since 1970, or nothing if the text is not a time. */
    public OptionalLong parse(String cell) {
        atClockChange = false;
        long instant = instant(plain.parse(cell));
        if (instant != PlainTimes.DECLINED) {
            return OptionalLong.of(instant);
        }
        OptionalLong time = cache.get(cell);
        if (time == null) {
            TimeSpellings spellings = new TimeSpellings(zone, order, packedDigits);
            time = spellings.parse(takesDayNumbers ? DayNumbers.spelledOut(cell) : cell);
            atClockChange = spellings.wasAtClockChange();
            if (!atClockChange && cell.length() <= TimeSpellings.MAX_CHARS && cache.size() < MAX_CACHED) {
                cache.put(cell, time);
            }
        }
        return time;
    }

    /** Turns a result of {@link PlainTimes} into milliseconds since 1970. It also declines one at a clock change. */
    public long instant(long plainTime) {
        if (plainTime == PlainTimes.DECLINED) {
            return plainTime;
        }
        return (plainTime & 1) == 0 ? plainTime >> 1 : offsets.instant(plainTime >> 1);
    }

    /** Whether the time just read was a local one that a clock change repeats or skips. */
    public boolean wasAtClockChange() {
        return atClockChange;
    }
}
