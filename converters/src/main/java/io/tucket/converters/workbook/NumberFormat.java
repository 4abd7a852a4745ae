package io.tucket.converters.workbook;

import static io.tucket.converters.cells.CellText.DAY_MILLIS;

import io.tucket.converters.cells.CellText;
import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a cell's format says of its number. Excel stores a time as days since 1900 or 1904, so only the format tells it
 * from a reading.
 *
 * @param digits the width to which a code is padded with zeros, or 0
 */
record NumberFormat(Kind kind, boolean showsFractions, int digits) {
    private static final long EPOCH_1900 = LocalDate.of(1899, 12, 30).toEpochDay();
    private static final long EPOCH_1904 = LocalDate.of(1904, 1, 1).toEpochDay();
    /** A day number with six decimals is off by up to 43 ms. */
    private static final long NOISE_MILLIS = 45;
    /** The day after the year 9999. */
    private static final double END_DAY = 2_958_466;

    enum Kind {
        NUMBER,
        DATE,
        TIME_OF_DAY,
        ELAPSED
    }

    /** @param code null for a built-in format whose spelling depends on the language */
    static NumberFormat of(int id, @Nullable String code) {
        if (code == null) {
            boolean isClock = id == 32 || id == 33 || id == 75 || id == 76 || id == 78 || id == 80;
            boolean isDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
            return new NumberFormat(isClock ? Kind.TIME_OF_DAY : isDate ? Kind.DATE : Kind.NUMBER, false, 0);
        }
        // Quoted text, escaped letters, colours and languages may have any letter.
        String bare = code.toLowerCase(Locale.ROOT)
                .replaceAll("\"[^\"]*\"|[\\\\_*].|\\[(?!(h+|m+|s+)])[^]]*]|general|standard|am/pm|a/p", "")
                .replaceFirst("(?s);.*", "");
        boolean fractions = bare.matches(".*s]?[.,]0.*");
        // A unit may follow the digits without quotes, as in 0.0 m.
        if (!fractions && bare.matches(".*[0#?].*")) {
            return new NumberFormat(Kind.NUMBER, false, code.matches("0{2,20}") ? code.length() : 0);
        }
        Kind kind = bare.contains("[")
                ? Kind.ELAPSED
                : bare.matches(".*[yd].*|[^hs]*m[^hs]*")
                        ? Kind.DATE
                        : bare.matches(".*[hs].*") ? Kind.TIME_OF_DAY : Kind.NUMBER;
        return new NumberFormat(kind, fractions, 0);
    }

    boolean isTime(double value) {
        return kind != Kind.NUMBER && value >= 0 && value < END_DAY;
    }

    String number(double value) {
        String text = CellText.of(value);
        return text.length() < digits && text.matches("\\d+") ? "0".repeat(digits - text.length()) + text : text;
    }

    String time(double days, boolean isFrom1904) {
        long millis = Math.round(days * DAY_MILLIS);
        long second = (millis + 500) / 1_000 * 1_000;
        millis = !showsFractions && Math.abs(millis - second) <= NOISE_MILLIS ? second : millis;
        // A time of day may be 24:00, and may hide a date.
        if (kind == Kind.ELAPSED || millis < DAY_MILLIS || (millis == DAY_MILLIS && kind == Kind.TIME_OF_DAY)) {
            return CellText.timeOfDay(millis);
        }
        // Excel counts a 29 February 1900 that did not exist.
        long epoch = isFrom1904 ? EPOCH_1904 : millis < 61 * DAY_MILLIS ? EPOCH_1900 + 1 : EPOCH_1900;
        return CellText.time(epoch * DAY_MILLIS + millis, false);
    }
}
