package io.tucket.formats.text;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the numbers in which spreadsheets keep dates: days since the end of 1899, with the time as their fraction. */
public final class DayNumbers {
    private static final LocalDate ZERO = LocalDate.of(1899, 12, 30);

    // These are in 1957 and 2049. Lower numbers may be the start of a torn 20190101, and higher ones modified Julian
    // days.
    private static final int FIRST = 21_000;
    private static final int LAST = 54_788;

    private static final int DAY_SECONDS = 86_400;
    private static final Pattern FORM = Pattern.compile("(\\d{5})(?:(?:[.,]| 0[.,])(\\d{1,20})|( .+))?");

    private DayNumbers() {}

    public static boolean isDayNumber(String text) {
        return !spelledOut(text).equals(text);
    }

    /** The text with its day number written as a date. Any other text comes back as it is. */
    static String spelledOut(String text) {
        if (text.length() < 5 || (text.length() > 5 && "., ".indexOf(text.charAt(5)) < 0)) {
            return text;
        }
        Matcher parts = FORM.matcher(text);
        int days = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
        if (days < FIRST || days > LAST) {
            return text;
        }
        LocalDate date = ZERO.plusDays(days);
        if (parts.group(2) == null) {
            return date + (parts.group(3) == null ? "" : parts.group(3));
        }
        return date.atStartOfDay().plusSeconds(seconds(parts.group(2))).format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    }

    /** A fraction is cut short, so it stands for the roundest time that has these digits. */
    private static long seconds(String fraction) {
        double seconds = Double.parseDouble("0." + fraction) * DAY_SECONDS;
        double error = fraction.length() < 2 ? 0 : DAY_SECONDS * Math.pow(10, -fraction.length()) / 2;
        for (long unit : new long[] {3_600, 60}) {
            long round = Math.round(seconds / (double) unit) * unit;
            if (Math.abs(seconds - (double) round) <= error) {
                return round;
            }
        }
        return Math.round(seconds);
    }
}
