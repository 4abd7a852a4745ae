package io.tucket.converters.netcdf;

import io.tucket.converters.cells.CellText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.time.LocalDate;
import java.time.Month;
import java.util.Locale;

/** The calendars of the CF conventions. Those of models have years of one length, and their dates are taken as real ones. */
enum Calendar {
    /** Julian before 15 October 1582, which matters for units that count from the year 1. */
    STANDARD(0),
    GREGORIAN(0),
    JULIAN(0),
    NO_LEAP(365),
    ALL_LEAP(366),
    EQUAL_MONTHS(360);

    private static final long JULIAN_1970 = 2_440_588;

    private final int yearDays;

    Calendar(int yearDays) {
        this.yearDays = yearDays;
    }

    static Calendar named(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "", "standard", "gregorian" -> STANDARD;
            case "proleptic_gregorian" -> GREGORIAN;
            case "julian" -> JULIAN;
            case "noleap", "no_leap", "365_day" -> NO_LEAP;
            case "all_leap", "366_day" -> ALL_LEAP;
            case "360_day" -> EQUAL_MONTHS;
            default ->
                throw new BadInput("the calendar " + Text.quote(name)
                        + " is not read; write the times in the calendar 'standard'");
        };
    }

    /** A date's number, which only {@link #date} of the same calendar understands. */
    long day(int year, int month, int day) {
        if (yearDays > 0) {
            long days = (long) year * yearDays + day - 1;
            for (int earlier = 1; earlier < month; earlier++) {
                days += length(earlier);
            }
            return days;
        }
        if (this == JULIAN || (this == STANDARD && 10_000L * year + 100L * month + day < 1582_10_15)) {
            // Years that start in March end with their leap day.
            long years = year + 4_800L - (month <= 2 ? 1 : 0);
            long months = (month + 9L) % 12;
            return day + (153 * months + 2) / 5 + 365 * years + Math.floorDiv(years, 4) - 32_083 - JULIAN_1970;
        }
        return LocalDate.of(year, month, 1).toEpochDay() + day - 1;
    }

    /** A model's date may be one that does not exist, such as 30 February. Its rows are then skipped and counted. */
    String date(long number) {
        if (yearDays == 0) {
            return CellText.date(number);
        }
        int rest = Math.floorMod(number, yearDays);
        int month = 1;
        for (; rest >= length(month); month++) {
            rest -= length(month);
        }
        return String.format(Locale.ROOT, "%04d-%02d-%02d", Math.floorDiv(number, yearDays), month, rest + 1);
    }

    private int length(int month) {
        return this == EQUAL_MONTHS ? 30 : Month.of(month).length(this == ALL_LEAP);
    }
}
