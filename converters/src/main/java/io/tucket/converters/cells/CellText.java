package io.tucket.converters.cells;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Text;
import java.time.LocalDate;
import java.util.Collection;
import java.util.stream.Collectors;

/** The text of numbers and times. */
public final class CellText {
    public static final long DAY_MILLIS = 86_400_000;

    /** Far beyond any time that Tucket takes, and within those that Java can spell. */
    private static final long MOST_DAYS = 100_000_000;

    private CellText() {}

    public static String of(double number) {
        return Double.isNaN(number) ? "" : NumberText.format(number);
    }

    /** The shortest digits of the float itself, so that 0.1 does not become 0.10000000149. */
    public static String ofFloat(float number) {
        return Float.isNaN(number) || (number == Math.rint(number) && Math.abs(number) < 1e7)
                ? of(number)
                : NumberOutput.toString(number, true);
    }

    public static String date(long epochDay) {
        return Math.abs(epochDay) > MOST_DAYS
                ? "day " + epochDay
                : LocalDate.ofEpochDay(epochDay).toString();
    }

    /** Spells milliseconds since 1970. */
    public static String time(long millis, boolean isUtc) {
        return time(date(Math.floorDiv(millis, DAY_MILLIS)), Math.floorMod(millis, DAY_MILLIS), isUtc);
    }

    /** A local midnight is just its date, so that a column with the time of day can be joined to it. */
    public static String time(String date, long millisOfDay, boolean isUtc) {
        return millisOfDay == 0 && !isUtc ? date : date + ' ' + timeOfDay(millisOfDay) + (isUtc ? "Z" : "");
    }

    public static String timeOfDay(long millis) {
        StringBuilder text = new StringBuilder(millis < 0 ? "-" : "");
        long size = Math.abs(millis);
        pad(text, size / 3_600_000, 2).append(':');
        pad(text, size / 60_000 % 60, 2).append(':');
        pad(text, size / 1_000 % 60, 2);
        return (size % 1_000 == 0 ? text : pad(text.append('.'), size % 1_000, 3)).toString();
    }

    private static StringBuilder pad(StringBuilder text, long number, int width) {
        String digits = Long.toString(number);
        return text.append("0".repeat(Math.max(0, width - digits.length()))).append(digits);
    }

    /** Lists names for a message. */
    public static String quoted(Collection<String> names) {
        return Text.cut(names.stream().map(Text::quote).collect(Collectors.joining(", ")), 400);
    }
}
