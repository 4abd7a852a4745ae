package io.tucket.formats.text;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognises units of measurement, in a header's cells and after numbers. */
public final class Units {
    private static final Map<Character, Integer> PREFIXES =
            Map.of('n', -9, 'u', -6, 'm', -3, 'c', -2, 'h', 2, 'k', 3, 'M', 6, 'G', 9, 'T', 12);

    /** The units that take a prefix. */
    private static final Set<String> BASES = Set.of(
            "W Wh V VA var A Ah J Pa bar Hz m g l L s S B Ω Sv lx g/m3 g/l g/L m/h m/s W/m2 S/cm Sv/h".split(" "));

    private static final Set<String> WORDS =
            Set.of(("c f k deg degc degf degk degt degree degrees celsius fahrenheit kelvin"
                            + " percent pct ppm ppb ppt ppmv volt volts amp amps watt watts meter meters metre metres ft feet in inch"
                            + " inches inhg mmhg mb psi mph kph kt kts knots nmi mi lux db dba dbm ntu psu ph rpm count counts unitless"
                            + " usd eur utc ts rn yr mo dy hr mn sec")
                    .split(" "));

    private static final Set<String> STATISTICS =
            Set.of("min max avg mean median sum tot total std smp count first last wvc tmn tmx".split(" "));

    private static final Pattern AFTER_NUMBER = Pattern.compile("([-+−]?[\\d.,]*\\d)(\\h?)([^\\d\\h.,+:-].{0,11})");
    private static final Pattern SYMBOLS = Pattern.compile(
            "[\\[(].+[\\])]|[%‰$€£]|% ?\\p{L}{1,3}|[°º]\\p{L}?|degrees?_\\w+|\\p{L}{1,4}[23]?(/\\p{L}{1,4}[23]?|\\.?\\p{L}-[123])");

    /** A cell's number, and its unit. */
    public record Amount(String number, String unit) {}

    private Units() {}

    public static boolean isUnit(String text) {
        String unit = plain(text);
        return WORDS.contains(unit.toLowerCase(Locale.ROOT))
                || !base(unit).isEmpty()
                || SYMBOLS.matcher(unit).matches();
    }

    /** Whether the text says how a logger or a report has summed up its samples. */
    public static boolean isStatistic(String text) {
        return STATISTICS.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Splits a cell such as {@code 1.25 kW} or {@code $3}. A single letter needs a space before it, since 2A is more often a label. */
    public static Optional<Amount> split(String cell) {
        if (cell.length() < 2 || cell.length() > 40 || Character.isLetter(cell.charAt(0))) {
            return Optional.empty();
        }
        if ("$€£¥".indexOf(cell.charAt(0)) >= 0) {
            return Optional.of(new Amount(cell.substring(1).strip(), cell.substring(0, 1)))
                    .filter(amount -> NumberText.isNumber(amount.number()));
        }
        Matcher parts = AFTER_NUMBER.matcher(cell);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String unit = parts.group(3);
        boolean isGlued = parts.group(2).isEmpty() && unit.length() == 1 && Character.isLetter(unit.charAt(0));
        return !isGlued && !unit.startsWith("(") && isUnit(unit) && NumberText.isNumber(parts.group(1))
                ? Optional.of(new Amount(parts.group(1), unit))
                : Optional.empty();
    }

    /** What a number is multiplied by when its unit changes; NaN unless the two differ at most in their prefix. */
    public static double factor(String from, String to) {
        String source = plain(from);
        String target = plain(to);
        if (source.equals(target)) {
            return 1;
        }
        return !base(source).isEmpty() && base(source).equals(base(target))
                ? Math.pow(10, exponent(from) - exponent(to))
                : Double.NaN;
    }

    /** The power of ten that the unit's prefix stands for. */
    public static int exponent(String unit) {
        String text = plain(unit);
        return base(text).isEmpty() || BASES.contains(text) ? 0 : PREFIXES.getOrDefault(text.charAt(0), 0);
    }

    /** The unit without its prefix; empty if it takes none. */
    private static String base(String unit) {
        if (BASES.contains(unit)) {
            return unit;
        }
        return unit.length() > 1 && PREFIXES.containsKey(unit.charAt(0)) && BASES.contains(unit.substring(1))
                ? unit.substring(1)
                : "";
    }

    private static String plain(String unit) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < unit.length(); at++) {
            char next = unit.charAt(at);
            switch (next) {
                case 'µ', 'μ' -> text.append('u');
                case '²' -> text.append('2');
                case '³' -> text.append('3');
                case '℃' -> text.append("°C");
                case '㎍' -> text.append("ug");
                case '㎥' -> text.append("m3");
                case ' ', '\u00A0', '^', '#' -> {}
                default -> text.append(next);
            }
        }
        return text.toString();
    }
}
