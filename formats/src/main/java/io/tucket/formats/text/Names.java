package io.tucket.formats.text;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Guesses a column's role from its name. */
public final class Names {
    private static final Pattern TIME =
            Pattern.compile(".*(time|date|epoch|stamp|datum|zeit|fecha).*|ts|t|dt|utc|local|day|year|month|period");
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
    private static final Pattern PLACE =
            Pattern.compile("(station|site|sensor|device|location|node)(id|name|code|no|num|number)?");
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

    private Names() {}

    /** Normalises a name, so that spellings that differ in case, spaces, hyphens or underscores are equal. */
    public static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_-]", "");
    }

    /** Returns the index of the column with this name, or -1. An exact match comes before a match by {@link #key}. */
    public static int find(List<String> columns, String name) {
        int exact = columns.indexOf(name);
        return exact >= 0 ? exact : columns.stream().map(Names::key).toList().indexOf(key(name));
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
        return isIdentifier(name) && key(name).matches("no|index|idx|row|table|poc|unnamed:0|column1");
    }

    /** The place of a time's part, from 0 for the year to 5 for the second; -1 for another name. */
    public static int timePart(String name) {
        List<String> parts =
                List.of("year|yyyy|yr", "month|mo", "day|dd|date", "hour|hh|hr|time", "minute|min", "second|sec");
        return IntStream.range(0, parts.size())
                .filter(part -> key(name).matches(parts.get(part)))
                .findFirst()
                .orElse(-1);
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
        return key(name).matches(".*latitude|lat");
    }

    public static boolean isLongitude(String name) {
        return key(name).matches(".*longitude|lon|lng|long");
    }
}
