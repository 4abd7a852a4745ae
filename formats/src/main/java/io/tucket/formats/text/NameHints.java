package io.tucket.formats.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What the words of a column's name suggest. A hint decides nothing without the column's cells. */
public final class NameHints {
    private static final Set<String> QUANTITIES =
            words("pm no nox so co o nh ch ozone aqi voc tvoc t temp temperature rh hum"
                    + " humidity pres press pressure dew dewp rain rainfall precip precipitation snow wind ws wd wspd wdir speed"
                    + " flow discharge power voltage current energy battery open close high low volume price value 기온 습도 강수량 풍속"
                    + " 풍향 기압 미세먼지 초미세먼지 오존");

    private static final Set<String> FLAGS =
            words("flag flags qc qa qn qf qflag quality qual qualifier valid validity invalid"
                    + " verification verified validated status 품질 플래그 상태");

    private static final Set<String> PERIODS = words("aggtype aggregation duration sampleduration averagingtime"
            + " averagingperiod averaging interval resolution frequency reporttype periodtype");

    private static final Set<String> SITE_FACTS = words(
            "elevation elev altitude altitud hoehe höhe stationshoehe easting"
                    + " northing zip postcode wban wmo fips source version firmware sign region county provincia municipio 지점 해발 고도 해발고도 노장해발고도");

    private static final Set<String> CALENDAR =
            words("mdate dayofmonth weekday dayofweek dow doy dayofyear julianday week quarter season");
    private static final Set<String> ROW_COUNTERS = words("# record rec recno seq sequence entry line rownum 순번 연번");
    private static final Set<String> DIRECTIONS = words(
            "wd wdir mwd dd dir direction winddir winddirection windrichtung" + " drct bearing heading azimuth 풍향");

    private NameHints() {}

    private static Set<String> words(String list) {
        return Set.of(list.split(" "));
    }

    /** Whether it names something that sensors or markets commonly measure. */
    public static boolean isQuantity(String name) {
        return hasWord(name, QUANTITIES);
    }

    /** Whether it says how good a reading is. */
    public static boolean isFlag(String name) {
        return (hasWord(name, FLAGS) || name.contains("플래그")) && !hasWord(name, Set.of("air", "water"));
    }

    /** Whether it says how long a period each row covers. */
    public static boolean isPeriod(String name) {
        return PERIODS.contains(Names.key(name));
    }

    public static boolean isUnit(String name) {
        return hasWord(name, Set.of("unit", "units", "uom", "단위"));
    }

    /** Whether it describes a station or its instrument, and not what that measures. */
    public static boolean isSiteFact(String name) {
        return hasWord(name, SITE_FACTS) || Names.key(name).equals("alt") || name.endsWith("코드") || name.endsWith("번호");
    }

    /** Whether it repeats a part of the time. A column named min more often holds a minimum. */
    public static boolean isCalendar(String name) {
        return CALENDAR.contains(Names.key(name))
                || (Names.timePart(name) >= 0 && !Names.key(name).equals("min") && !isDirection(name));
    }

    public static boolean isRowCounter(String name) {
        return ROW_COUNTERS.contains(Names.key(name));
    }

    /** Whether it is an index such as that of UV, and not one that numbers rows or sensors. */
    public static boolean isMeasuredIndex(String name) {
        List<String> words = split(name);
        return words.size() > 1
                && words.get(words.size() - 1).equals("index")
                && !Names.isIdentifier(words.get(words.size() - 2));
    }

    public static boolean isDirection(String name) {
        return hasWord(name, DIRECTIONS);
    }

    /** Whether a time under this name marks the end of its period. */
    public static boolean isEnd(String name) {
        return hasWord(name, Set.of("end", "ending", "ende", "stop"));
    }

    private static boolean hasWord(String name, Set<String> words) {
        for (String word : split(name)) {
            if (words.contains(word)) {
                return true;
            }
        }
        return false;
    }

    /** The runs of letters, in lower case. A capital after a small letter starts a word too. */
    private static List<String> split(String name) {
        List<String> words = new ArrayList<>();
        for (int from = 0, at = 0; at <= name.length(); at++) {
            boolean isLetter = at < name.length() && Character.isLetter(name.charAt(at));
            if (!isLetter
                    || (at > from
                            && Character.isUpperCase(name.charAt(at))
                            && Character.isLowerCase(name.charAt(at - 1)))) {
                if (at > from) {
                    words.add(name.substring(from, at).toLowerCase(Locale.ROOT));
                }
                from = isLetter ? at : at + 1;
            }
        }
        return words;
    }
}
