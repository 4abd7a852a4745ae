package io.tucket.formats.table;

import io.tucket.formats.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The columns that could label a mode which the network lacks. Rows that differ in one of them would be averaged.
 *
 * @param constant those with one label in each network, such as the station of a single site
 * @param varying those that tell stations or features apart
 * @param filesOverlap whether several files have rows for the same times, and nothing else tells them apart
 */
record UnusedLabels(List<Integer> constant, List<Integer> varying, boolean filesOverlap) {
    static final UnusedLabels NONE = new UnusedLabels(List.of(), List.of(), false);

    /** In fewer rows, any text may be constant by chance. */
    private static final int LEAST_ROWS = 3;

    private static final int MOST_CONSTANTS = 3;

    /** Whether the name alone shows that the column holds stations or features. */
    static boolean isCertain(String name) {
        return Names.isPlace(name) || (Names.isFeature(name) && !Names.key(name).equals("type"));
    }

    /** Searches a sample that holds all the rows of its times. */
    record Finder(
            Tables tables, Sample sample, List<Integer> network, List<Integer> time, List<Integer> by, int values) {

        /** Whether no label column holds the stations. A long table's last one may hold the features. */
        static boolean lacksStations(List<String> by, int values) {
            return by.stream().noneMatch(name -> Names.isPlace(name) || name.equals(Tables.FILE_COLUMN))
                    && by.stream().filter(name -> !Names.isFeature(name)).count() <= (values == 1 ? 1 : 0);
        }

        /**
         * @param free the columns that have no role
         * @param couldLabel whether a column's cells could be labels
         */
        UnusedLabels find(List<Integer> free, Predicate<Integer> couldLabel) {
            boolean lacksStations = lacksStations(tables.names(by), values);
            boolean lacksFeatures = values == 1 && tables.names(by).stream().noneMatch(Names::isFeature);
            Optional<Integer> place = lacksStations ? first(free, Names::isPlace) : Optional.empty();
            Optional<Integer> feature =
                    lacksFeatures ? first(free, name -> Names.isFeature(name) && isCertain(name)) : Optional.empty();
            List<Integer> named =
                    Stream.concat(place.stream(), feature.stream()).toList();
            List<Integer> constant =
                    new ArrayList<>(named.stream().filter(this::isConstant).toList());
            List<Integer> varying =
                    new ArrayList<>(named.stream().filter(this::namesSeveral).toList());
            if (lacksStations && place.isEmpty()) {
                List<Integer> others = free.stream()
                        .filter(column -> !isCertain(tables.columns.get(column)) && couldLabel.test(column))
                        .toList();
                others.stream().filter(this::splitsTimes).limit(1).forEach(varying::add);
                others.stream()
                        .filter(column -> sample.size() >= LEAST_ROWS && isConstant(column))
                        .limit(MOST_CONSTANTS)
                        .forEach(constant::add);
            }
            return new UnusedLabels(
                    constant, varying, lacksStations && place.isEmpty() && splitsTimes(tables.fileColumn()));
        }

        private Optional<Integer> first(List<Integer> free, Predicate<String> name) {
            return free.stream()
                    .filter(column -> name.test(tables.columns.get(column)) && sample.mostly(column, _cell -> true))
                    .findFirst();
        }

        private boolean isConstant(int column) {
            Sample rows = sample.labelled(column);
            return rows.distinct(with(network, column)) == rows.distinct(network);
        }

        /** A place that changes with nearly every row, and never within one time, is that of a moving sensor. */
        private boolean namesSeveral(int column) {
            Sample rows = sample.labelled(column);
            return !isConstant(column)
                    && (rows.distinct(with(key(), column)) > rows.distinct(key())
                            || 2 * rows.distinct(with(network, column)) <= rows.size());
        }

        private boolean splitsTimes(int column) {
            return (double) sample.distinct(with(key(), column))
                    >= LabelFinder.LABEL_GAIN * (double) sample.distinct(key());
        }

        private List<Integer> key() {
            return Stream.of(network, time, by).flatMap(List::stream).toList();
        }

        private static List<Integer> with(List<Integer> columns, int column) {
            return Stream.concat(columns.stream(), Stream.of(column)).toList();
        }
    }
}
