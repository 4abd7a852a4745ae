package io.tucket.formats.text;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Guesses a column's role from its name. */
public final class Names {
    private static final Pattern TIME = Pattern.compile(
            ".*(time|date|epoch|stamp|datum|zeit|fecha|일시|날짜|일자|시간|日期|时间).*|ts|t|dt|utc|local|day|year|month|period");
    private static final Pattern ID =
            Pattern.compile("(?i)(.*[ _.-])?(id|code|no|num|number|index|idx|poc|serial)|(?-i:.*[a-z](Id|ID))");
    private static final Set<String> PLACES = Set.of(
            "station",
            "site",
            "sensor",
            "device",
            "location",
            "node",
            "table",
            "row",
            "unnamed:0",
            "column1",
            "stationid",
            "siteid",
            "sensorid",
            "deviceid");
    private static final Pattern PLACE = Pattern.compile(
            "(station|site|sensor|device|location|node)(id|name|code|no|num|number)?|(측정소|지점|관측소)(명|코드|번호)?");
    private static final Set<String> FEATURES = Set.of(
            "parameter",
            "parametername",
            "field",
            "variable",
            "pollutant",
            "metric",
            "feature",
            "measure",
            "species",
            "channel",
            "type");
    private static final Set<String> VALUES =
            Set.of("value", "reading", "measurement", "concentration", "samplemeasurement");
    private static final Set<String> COUNTERS =
            Set.of("no", "index", "idx", "row", "table", "poc", "unnamed:0", "column1");
    private static final List<Set<String>> TIME_PARTS = List.of(
            Set.of("year", "yyyy", "yy", "yr", "ano", "año", "jahr", "년", "연도"),
            Set.of("month", "mo", "mes", "monat", "월"),
            Set.of("day", "dd", "dy", "date", "dia", "día", "일"),
            Set.of("hour", "hh", "hr", "time", "hora", "stunde", "시"),
            Set.of("minute", "min", "mn", "분"),
            Set.of("second", "sec"));
    private static final Pattern LATITUDE = Pattern.compile("(.*latitude|lat|위도)([(\\[].*)?");
    private static final Pattern LONGITUDE = Pattern.compile("(.*longitude|lon|lng|long|경도)([(\\[].*)?");

    private Names() {}

    /** Normalises a name, so that spellings that differ in case, spaces, hyphens or underscores are equal. */
    public static String key(String name) {
        String lower =
                (isAscii(name) ? name : Normalizer.normalize(name, Normalizer.Form.NFKC)).toLowerCase(Locale.ROOT);
        StringBuilder key = new StringBuilder(lower.length());
        for (int at = 0; at < lower.length(); at++) {
            if (" \t\n\u000B\f\r_-".indexOf(lower.charAt(at)) < 0) {
                key.append(lower.charAt(at));
            }
        }
        return key.toString();
    }

    /** Such text is normal already, and Unicode's tables are slow to load. */
    public static boolean isAscii(String name) {
        for (int at = 0; at < name.length(); at++) {
            if (name.charAt(at) >= 0x80) {
                return false;
            }
        }
        return true;
    }

    /** Returns the index of the column with this name, or -1. An exact match comes before a match by {@link #key}. */
    public static int find(List<String> columns, String name) {
        int exact = columns.indexOf(name);
        return exact >= 0 ? exact : columns.stream().map(Names::key).toList().indexOf(key(name));
    }

    /**
     * A flag splits a name that holds a comma. This returns the end of the fewest parts from {@code first} on that join
     * to a known name, or -1.
     */
    public static int endOfName(List<String> known, List<String> parts, int first) {
        for (int end = first + 1; end <= parts.size(); end++) {
            if (find(known, String.join(",", parts.subList(first, end))) >= 0) {
                return end;
            }
        }
        return -1;
    }

    public static boolean isTime(String name) {
        return TIME.matcher(key(name)).matches();
    }

    /** Whether numbers under this name identify something. NO is nitric oxide, so only the spelling No counts. */
    public static boolean isIdentifier(String name) {
        return PLACES.contains(key(name)) || (ID.matcher(name).matches() && !name.matches("(.*[ _.-])?(NO|no)"));
    }

    /** Whether the column numbers rows or instruments, which makes it neither a value nor a label. */
    public static boolean isCounter(String name) {
        return isIdentifier(name) && COUNTERS.contains(key(name));
    }

    /** The place of a time's part, from 0 for the year to 5 for the second; -1 for another name. */
    public static int timePart(String name) {
        String key = key(name.startsWith("#") ? name.substring(1) : name);
        int part = TIME_PARTS.size() - 1;
        while (part >= 0 && !TIME_PARTS.get(part).contains(key)) {
            part--;
        }
        return part;
    }

    /** Whether the column says which station a row is from. */
    public static boolean isPlace(String name) {
        return PLACE.matcher(key(name)).matches();
    }

    public static boolean isFeature(String name) {
        return FEATURES.contains(key(name));
    }

    public static boolean isValue(String name) {
        return VALUES.contains(key(name));
    }

    public static boolean isLatitude(String name) {
        return LATITUDE.matcher(key(name)).matches();
    }

    public static boolean isLongitude(String name) {
        return LONGITUDE.matcher(key(name)).matches();
    }
}
