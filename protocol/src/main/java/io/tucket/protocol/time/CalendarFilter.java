package io.tucket.protocol.time;

import io.tucket.avro.Query;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The weekdays, hours and months that a query keeps. A step is judged by the local time at which it starts. */
public final class CalendarFilter {
    private static final int ALL = -1;

    /** Each has one bit for each number that is kept. */
    private final int weekdays;

    private final int hours;
    private final int months;

    /** All times from a given one up to {@code end} are kept, or else none of them is. */
    public record Window(boolean kept, long end) {}

    /**
     * Reads the filter of a query.
     *
     * @throws BadInput with the cause, if a list is empty or holds what no calendar has
     */
    public CalendarFilter(Query query) {
        List<String> days = query.getWeekdays();
        weekdays = bits(
                "weekdays",
                days == null ? null : days.stream().map(CalendarFilter::weekday).toList(),
                1,
                7);
        hours = bits("hours", query.getHours(), 0, 23);
        months = bits("months", query.getMonths(), 1, 12);
    }

    private static int weekday(String name) {
        String plain = name.strip().toUpperCase(Locale.ROOT);
        for (DayOfWeek day : DayOfWeek.values()) {
            if (plain.length() >= 3 && day.name().startsWith(plain)) {
                return day.getValue();
            }
        }
        throw new BadInput("weekdays must be mon, tue, wed, thu, fri, sat or sun, not " + Text.quote(name));
    }

    private static int bits(String field, @Nullable List<Integer> numbers, int least, int most) {
        if (numbers == null) {
            return ALL;
        }
        if (numbers.isEmpty()) {
            throw new BadInput(field + " is empty, so it keeps no slice; leave it out to keep all");
        }
        int bits = 0;
        for (int number : numbers) {
            if (number < least || number > most) {
                throw new BadInput("%s must be from %d to %d, not %d".formatted(field, least, most, number));
            }
            bits |= 1 << number;
        }
        return bits;
    }

    /** Whether the query names no weekdays, hours or months. */
    public boolean isAbsent() {
        return (weekdays & hours & months) == ALL;
    }

    /** The window that starts at this time. The next one may be kept or dropped just like it. */
    public Window windowAt(long time, ZoneId zone) {
        ZonedDateTime local = Instant.ofEpochMilli(time).atZone(zone);
        boolean keepsMonth = has(months, local.getMonthValue());
        boolean keepsDay = has(weekdays, local.getDayOfWeek().getValue());
        LocalDate date = local.toLocalDate();
        ZonedDateTime end;
        if (!keepsMonth || (weekdays & hours) == ALL) {
            end = date.withDayOfMonth(1).plusMonths(1).atStartOfDay(zone);
        } else if (!keepsDay || hours == ALL) {
            end = date.plusDays(1).atStartOfDay(zone);
        } else {
            end = local.plus(60L - local.getMinute(), ChronoUnit.MINUTES).truncatedTo(ChronoUnit.MINUTES);
        }
        // A clock that is put back at midnight repeats a time of the day before, after the next day has started.
        return new Window(
                keepsMonth && keepsDay && has(hours, local.getHour()),
                Math.max(end.toInstant().toEpochMilli(), time - Math.floorMod(time, 60_000) + 60_000));
    }

    private static boolean has(int bits, int number) {
        return (bits & 1 << number) != 0;
    }

    /** The first time from this one on that is kept. */
    public long firstKept(long time, ZoneId zone) {
        long start = time;
        for (Window window = windowAt(start, zone); !window.kept(); window = windowAt(start, zone)) {
            start = window.end();
        }
        return start;
    }
}
