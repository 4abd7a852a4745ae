package io.tucket.converters.netcdf;

import static io.tucket.converters.cells.CellText.DAY_MILLIS;
import static java.util.Objects.requireNonNullElse;

import io.tucket.converters.cells.CellText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spells the values of a time variable, from its units such as {@code hours since 2020-01-01} and its calendar. */
final class TimeUnits {
    private static final Pattern SINCE = Pattern.compile("(?i)\\s*[a-z]+\\s+since\\s.*");
    private static final Pattern UNITS = Pattern.compile("(?i)(?<unit>[a-z]+)\\s+since\\s+"
            + "(?<year>-?\\d{1,4})(-(?<month>\\d\\d?)(-(?<day>\\d\\d?))?)?"
            + "([T\\s]+(?<hour>\\d\\d?)(:(?<minute>\\d\\d?)(:(?<second>\\d\\d?(\\.\\d*)?))?)?)?"
            + "\\s*(?<zone>(Z|UTC|GMT)?\\s*((?<sign>[+-]?)(?<zoneHour>\\d\\d?)(:?(?<zoneMinute>\\d\\d))?)?)");
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final long MONTH = -1;
    private static final long YEAR = -12;

    private final Calendar calendar;
    /** Nanoseconds; or, if it is negative, months. */
    private final long unit;

    private final int year;
    private final int month;
    private final int day;
    private final double clockMillis;
    private final long startDay;
    private final boolean isUtc;

    static boolean areTimes(String units) {
        return SINCE.matcher(units).matches();
    }

    /**
     * @param isUtcByDefault whether units that name no zone are in UTC, and not local
     * @throws BadInput with the cause, if the units or the calendar are unknown
     */
    TimeUnits(String units, String calendarName, boolean isUtcByDefault) {
        Matcher parts = UNITS.matcher(units.strip());
        if (!parts.matches()) {
            throw unknown(units);
        }
        calendar = Calendar.named(calendarName);
        unit = unit(parts.group("unit"), units);
        year = number(parts, "year", 0);
        month = number(parts, "month", 1);
        day = number(parts, "day", 1);
        if (month < 1 || month > 12 || day < 1 || day > 31) {
            throw unknown(units);
        }
        startDay = calendar.day(year, month, day);
        int zoneMinutes = (60 * number(parts, "zoneHour", 0) + number(parts, "zoneMinute", 0))
                * ("-".equals(parts.group("sign")) ? -1 : 1);
        clockMillis = 60_000.0 * (60 * number(parts, "hour", 0) + number(parts, "minute", 0) - zoneMinutes)
                + 1_000 * Double.parseDouble(requireNonNullElse(parts.group("second"), "0"));
        isUtc = isUtcByDefault || !parts.group("zone").isEmpty();
    }

    private static BadInput unknown(String units) {
        return new BadInput("the time units " + Text.quote(units)
                + " cannot be read; write them as in 'hours since 2020-01-01 00:00:00'");
    }

    private static int number(Matcher parts, String group, int otherwise) {
        return parts.group(group) == null ? otherwise : Integer.parseInt(parts.group(group));
    }

    private static long unit(String name, String units) {
        return switch (name.toLowerCase(Locale.ROOT).replaceFirst("(?<=..)s$", "")) {
            case "nanosecond", "ns" -> 1;
            case "microsecond", "usec", "us" -> 1_000;
            case "millisecond", "msec", "ms" -> NANOS_PER_MILLI;
            case "second", "sec", "s" -> 1_000 * NANOS_PER_MILLI;
            case "minute", "min" -> 60_000 * NANOS_PER_MILLI;
            case "hour", "hr", "h" -> 3_600_000 * NANOS_PER_MILLI;
            case "day", "d" -> DAY_MILLIS * NANOS_PER_MILLI;
            case "week" -> 7 * DAY_MILLIS * NANOS_PER_MILLI;
            case "month" -> MONTH;
            case "year", "yr" -> YEAR;
            default -> throw unknown(units);
        };
    }

    /** Nanoseconds have more digits than a double. */
    String ofWhole(long count) {
        if (unit <= 0 || unit >= NANOS_PER_MILLI) {
            return of((double) count, 0);
        }
        long perMilli = NANOS_PER_MILLI / unit;
        double fraction = (double) Math.floorMod(count, perMilli) / (double) perMilli;
        return spell(startDay, Math.floorDiv(count, perMilli) + Math.round(clockMillis + fraction));
    }

    /** @param noise how far the count may be off; a round time within that is taken to be the one meant */
    String of(double count, double noise) {
        if (unit < 0) {
            // Monthly files count whole months, or stamp each at its middle.
            long months = 12L * year + month - 1 + (long) Math.floor((count + noise) * (double) -unit);
            return Math.abs(months) > 1_000_000
                    ? "month " + months
                    : spell(
                            calendar.day((int) Math.floorDiv(months, 12), Math.floorMod(months, 12) + 1, day),
                            Math.round(clockMillis));
        }
        double unitMillis = (double) unit / NANOS_PER_MILLI;
        double millis = count * unitMillis + clockMillis;
        for (long round : new long[] {3_600_000, 60_000, 1_000}) {
            double near = Math.rint(millis / (double) round) * (double) round;
            if (Math.abs(near - millis) <= noise * unitMillis) {
                return spell(startDay, (long) near);
            }
        }
        return spell(startDay, Math.round(millis));
    }

    private String spell(long start, long millis) {
        return CellText.time(
                calendar.date(start + Math.floorDiv(millis, DAY_MILLIS)), Math.floorMod(millis, DAY_MILLIS), isUtc);
    }
}
