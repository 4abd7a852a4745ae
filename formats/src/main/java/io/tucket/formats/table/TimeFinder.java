package io.tucket.formats.table;

import io.tucket.formats.text.DayNumbers;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.TimeText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the columns of the time.
 *
 * @param free the columns that have no other role
 */
record TimeFinder(Tables tables, Sample sample, List<Integer> free) {
    private static final Pattern TIME_PART = Pattern.compile("\\d{1,4}(\\.0)?|\\d\\d?[:.]\\d\\d");
    private static final int YEAR = 0;
    private static final int HOUR = 3;

    static boolean holdsTimes(Sample sample, int column) {
        return sample.mostly(column, cell -> cell.length() > 4 && TimeText.isTime(cell));
    }

    /** Puts columns that are all named as parts of a time in the order from year to second. */
    static List<Integer> inPartOrder(Tables tables, List<Integer> time) {
        return time.stream().allMatch(column -> partOf(tables, column) >= 0)
                ? time.stream()
                        .sorted(Comparator.comparing(column -> partOf(tables, column)))
                        .toList()
                : time;
    }

    /** MM is the month after a year, and the minute after an hour. */
    private static int partOf(Tables tables, int column) {
        if (column > 0 && tables.columns.get(column).equalsIgnoreCase("mm")) {
            int before = Names.timePart(tables.columns.get(column - 1));
            return before == YEAR || before == HOUR ? before + 1 : -1;
        }
        return Names.timePart(tables.columns.get(column));
    }

    List<Integer> guess() {
        List<Integer> parts = new ArrayList<>();
        for (int part = 0; part < 6 && parts.size() == part; part++) {
            part(part).ifPresent(parts::add);
        }
        Optional<Integer> stamp = stamp().or(this::dayNumbers);
        if (stamp.isEmpty() || (parts.size() > 2 && sample.distinct(parts) > sample.distinct(List.of(stamp.get())))) {
            if (parts.isEmpty()) {
                throw tables.all
                        .get(0)
                        .file()
                        .refusal("no column holds times that can be read; name it with --time. The columns are "
                                + tables.listing());
            }
            return parts;
        }
        if (!sample.mostly(
                stamp.get(), date -> TimeText.isTime(date + " 12:00") || DayNumbers.isDayNumber(date + " 12:00"))) {
            return List.of(stamp.get());
        }
        Optional<Integer> timeOfDay = free.stream()
                .filter(column -> sample.mostly(column, TimeText::isTimeOfDay)
                        || (Names.isTime(name(column))
                                && sample.mostly(column, TimeFinder::isDayFraction)
                                && sample.mostly(stamp.get(), DayNumbers::isDayNumber)))
                .findFirst();
        Stream<Integer> rest = timeOfDay.isPresent()
                ? timeOfDay.stream()
                : part(HOUR).stream().flatMap(hour -> Stream.concat(Stream.of(hour), part(HOUR + 1).stream()));
        return Stream.concat(stamp.stream(), rest).toList();
    }

    private static boolean isDayFraction(String cell) {
        return cell.matches("0([.,]\\d+)?");
    }

    private Optional<Integer> stamp() {
        return free.stream()
                .filter(column -> holdsTimes(sample, column))
                .filter(column ->
                        Names.isTime(name(column)) || !Names.isIdentifier(name(column)) || !holdsNumbers(column))
                .max(Comparator.<Integer, Boolean>comparing(
                                column -> Names.isTime(name(column)) || !holdsNumbers(column))
                        .thenComparing(column -> sample.distinct(List.of(column)))
                        .thenComparing(Comparator.reverseOrder()));
    }

    private Optional<Integer> dayNumbers() {
        return free.stream()
                .filter(column -> Names.isTime(name(column)) && sample.mostly(column, DayNumbers::isDayNumber))
                .findFirst();
    }

    private Optional<Integer> part(int part) {
        return free.stream()
                .filter(column -> partOf(tables, column) == part
                        && sample.mostly(column, cell -> TIME_PART.matcher(cell).matches()))
                .findFirst();
    }

    private boolean holdsNumbers(int column) {
        return sample.mostly(column, NumberText::isNumber);
    }

    private String name(int column) {
        return tables.columns.get(column);
    }
}
