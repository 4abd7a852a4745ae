package io.tucket.formats.table;

import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the columns that tell apart the rows of one time.
 *
 * @param sample holds all the rows of its times
 * @param time the columns that together make a row's time
 */
record LabelFinder(Tables tables, Sample sample, List<Integer> time) {
    /**
     * A column becomes a label only if it multiplies the number of distinct rows by this much. Below that, the few rows
     * that share a time and labels are averaged.
     */
    static final double LABEL_GAIN = 1.2;

    /**
     * Chooses label columns one by one, each time the one that best tells apart the rows of one time.
     *
     * @param known label columns that the files themselves state, which come last
     */
    List<Integer> guess(List<Integer> network, List<Integer> known, List<Integer> free) {
        List<Integer> candidates = join(free.stream().filter(this::couldLabel).toList(), List.of(tables.fileColumn()));
        List<Integer> labels = new ArrayList<>();
        while (labels.size() + known.size() < Limits.MAX_SLICE_MODES - 1) {
            List<Integer> chosen = join(known, labels);
            List<Integer> key = join(join(time, network), chosen);
            Optional<Integer> best = best(candidates, key, chosen);
            if (best.isEmpty() && (double) sample.size() >= LABEL_GAIN * (double) sample.distinct(key)) {
                best = best(recurringNumbers(free, key, chosen), key, chosen);
            }
            if (best.isEmpty()) {
                break;
            }
            labels.add(best.get());
        }
        labels.sort(Comparator.<Integer, Boolean>comparing(column -> Names.isFeature(name(column)))
                .thenComparing(column -> -sample.distinct(List.of(column))));
        return join(labels, known);
    }

    private Optional<Integer> best(List<Integer> candidates, List<Integer> key, List<Integer> labels) {
        long before = sample.distinct(key);
        Map<Integer, Long> after = candidates.stream()
                .collect(Collectors.toMap(column -> column, column -> sample.distinct(join(key, List.of(column)))));
        return candidates.stream()
                .filter(column -> after.getOrDefault(column, 0L) >= LABEL_GAIN * (double) before
                        || namesNewSeries(column, labels))
                .max(Comparator.<Integer, Boolean>comparing(column -> column != tables.fileColumn())
                        .thenComparing(column -> after.getOrDefault(column, 0L))
                        .thenComparing(column -> Names.isFeature(name(column)))
                        .thenComparing(Comparator.reverseOrder()));
    }

    /**
     * Whether the column's name shows it to be a label. Sensors with their own clocks share no times, so their label
     * column is not needed to tell the rows of one time apart.
     */
    private boolean namesNewSeries(int column, List<Integer> labels) {
        boolean named = Names.isFeature(name(column))
                || (Names.isIdentifier(name(column)) && !Names.key(name(column)).endsWith("code"));
        long series = sample.distinct(join(labels, List.of(column)));
        return named && series >= LABEL_GAIN * (double) sample.distinct(labels) && 2 * series <= sample.size();
    }

    /** The columns of whole numbers that behave as labels do: the same ones come again at most times. */
    private List<Integer> recurringNumbers(List<Integer> free, List<Integer> key, List<Integer> labels) {
        List<Integer> numbers = free.stream()
                .filter(column -> !labels.contains(column) && ColumnBehaviour.holdsNumbers(sample, column))
                .toList();
        double times = (double) sample.distinct(time);
        return numbers.stream()
                .filter(column -> numbers.size() > 1
                        && mayBeCode(name(column))
                        && !sample.any(column, ColumnBehaviour::hasFraction))
                .filter(column -> (double) sample.distinct(join(key, List.of(column)))
                        >= Math.max(1.5, times / 2) * (double) sample.distinct(join(labels, List.of(column))))
                .toList();
    }

    private static boolean mayBeCode(String name) {
        return !Names.isCounter(name)
                && !Names.isValue(name)
                && !NameHints.isQuantity(name)
                && !NameHints.isFlag(name)
                && !NameHints.isCalendar(name);
    }

    boolean couldLabel(int column) {
        boolean numbers = sample.mostly(column, NumberText::isNumber);
        return !Names.isCounter(name(column))
                && (numbers ? isCode(column) : !TimeFinder.holdsTimes(sample, column) && !holdsAmounts(column))
                && (sample.distinct(List.of(column)) < Math.max(3, sample.size()) || sample.distinct(time) == 1)
                && sample.mostly(column, _cell -> true);
    }

    /** Numbers with units are readings, unless they come again as the heights of a mast do. */
    private boolean holdsAmounts(int column) {
        return ColumnBehaviour.holdsNumbers(sample, column) && !isNamedAsCode(column) && !recurs(column);
    }

    private boolean isCode(int column) {
        return isNamedAsCode(column) || (sample.any(column, ColumnBehaviour::isPadded) && recurs(column));
    }

    private boolean isNamedAsCode(int column) {
        String name = name(column);
        return Names.isPlace(name)
                || Names.isFeature(name)
                || (Names.isIdentifier(name) && !NameHints.isMeasuredIndex(name));
    }

    private boolean recurs(int column) {
        return mayBeCode(name(column))
                && (sample.distinct(time) == 1 || 3 * sample.distinct(List.of(column)) <= 2L * sample.size());
    }

    static <T> List<T> join(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private String name(int column) {
        return tables.columns.get(column);
    }
}
