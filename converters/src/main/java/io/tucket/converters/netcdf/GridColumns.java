package io.tucket.converters.netcdf;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.input.CellWriter;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.text.Names;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays a grid out as a table: its time, a column of labels for each other dimension, and a column for each variable. */
final class GridColumns {
    private static final byte[] EMPTY = {};

    /** Gives a row's cell, from the row's index along the grid's dimensions. */
    interface Column {
        byte[] cell(int[] row);
    }

    /** @param position gives a row's place along the dimension, or -1 */
    private record Labelled(String dimension, int length, DimensionLabels labels, ToIntFunction<int[]> position) {}

    /** The time is first. */
    final Map<String, Column> columns = new LinkedHashMap<>();

    private final List<Variable> all;
    private final VariableReader reader;
    private final List<String> dimensions;
    private final Set<String> used = new HashSet<>();
    private final String time;
    private final List<String> by = new ArrayList<>();
    private final List<String> values = new ArrayList<>();

    GridColumns(Grid grid, List<Variable> all, VariableReader reader, Consumer<String> warnings) throws IOException {
        this.all = all;
        this.reader = reader;
        dimensions = grid.dimensions();
        time = add(grid.time().shortName(), grid.time());
        List<Labelled> labelled = labelled(grid);
        boolean hasModes = labelled.stream().anyMatch(each -> each.length() > 1);
        for (Labelled each : labelled) {
            addLabels(each, hasModes, warnings);
        }
        if (labelled.stream().noneMatch(each -> each.length() > 1 && Names.isLatitude(each.dimension()))) {
            Optional<Labelled> stations = labelled.stream()
                    .filter(each -> each.length() > 1 || !hasModes)
                    .findFirst();
            if (stations.isPresent()) {
                addCoordinate("longitude", stations.get(), Names::isLongitude, "degrees?_?e(ast)?");
                addCoordinate("latitude", stations.get(), Names::isLatitude, "degrees?_?n(orth)?");
            }
        }
        addDescriptions(grid, hasModes);
        addReadings(grid);
    }

    private List<Labelled> labelled(Grid grid) throws IOException {
        List<Labelled> labelled = new ArrayList<>();
        Optional<String> along = grid.timeDimension();
        if (along.isPresent()) {
            Optional<RaggedStations> ragged = RaggedStations.of(along.get(), all, reader);
            if (ragged.isPresent()) {
                RaggedStations stations = ragged.get();
                labelled.add(labelled(
                        stations.dimension(),
                        stations.length(),
                        row -> stations.stationOf().applyAsInt(row[0])));
            }
        }
        for (String dimension : dimensions.subList(along.isPresent() ? 1 : 0, dimensions.size())) {
            int axis = dimensions.indexOf(dimension);
            labelled.add(labelled(dimension, grid.length(dimension), row -> row[axis]));
        }
        // The first mode is that of the stations, and the last that of the features.
        labelled.sort(Comparator.comparing((Labelled each) -> Names.isFeature(shortName(each.dimension())))
                .thenComparing(each -> !isOfStations(each)));
        return labelled;
    }

    private Labelled labelled(String dimension, int length, ToIntFunction<int[]> position) throws IOException {
        return new Labelled(dimension, length, DimensionLabels.of(dimension, length, all, reader), position);
    }

    private static boolean isOfStations(Labelled each) {
        return Names.isPlace(shortName(each.dimension()))
                || each.labels()
                        .source()
                        .filter(source -> source.has("cf_role"))
                        .isPresent();
    }

    /** A dimension of length 1, such as a height, is no mode, unless it says which station the file is of. */
    private void addLabels(Labelled each, boolean hasModes, Consumer<String> warnings) {
        String name = shortName(each.dimension());
        if (each.length() == 1 && !each.labels().identifies(name)) {
            return;
        }
        if (each.labels().source().isEmpty()
                && DimensionLabels.candidates(each.dimension(), all).stream()
                        .anyMatch(source -> source.isCoordinate() || source.has("cf_role"))) {
            warnings.accept("the labels of " + Text.quote(name) + " repeat or are empty, so they are numbered from 0");
        }
        each.labels().source().ifPresent(source -> used.add(source.name()));
        List<byte[]> cells =
                each.labels().labels().stream().map(CellWriter::cell).toList();
        String column = add(name, row -> {
            int position = each.position().applyAsInt(row);
            return position < 0 ? EMPTY : cells.get(position);
        });
        if (hasModes) {
            by.add(column);
        }
    }

    private void addCoordinate(String name, Labelled stations, Predicate<String> isNamed, String units)
            throws IOException {
        Optional<Variable> found = all.stream()
                .filter(each -> each.isNumber() && !each.isCoordinate())
                .filter(each -> each.dimensions().equals(List.of(stations.dimension())))
                .filter(each -> isNamed.test(each.shortName())
                        || each.text("standard_name").equals(name)
                        || each.text("units").matches("(?i)" + units))
                .findFirst();
        if (found.isPresent()) {
            add(name, cached(reader.texts(found.get()), List.of(stations.position())));
        }
    }

    /** With no dimension of stations, these columns may tell rows or files apart, as a table's do. */
    private void addDescriptions(Grid grid, boolean hasModes) throws IOException {
        for (Variable each : all) {
            if (used.contains(each.name()) || grid.readings().contains(each)) {
                continue;
            }
            boolean isStation = each.has("cf_role") || Names.isPlace(each.shortName());
            boolean isAlongTime =
                    each.dimensions().equals(grid.timeDimension().stream().toList());
            if (each.dimensions().isEmpty() && isStation && (each.isText() || each.isNumber())) {
                boolean lacksStations = by.stream().allMatch(Names::isFeature);
                String column = add(Names.isPlace(each.shortName()) ? each.shortName() : "station", each);
                if (hasModes && lacksStations) {
                    by.add(0, column);
                }
            } else if (!hasModes
                    && isAlongTime
                    && !each.dimensions().isEmpty()
                    && (each.isText() || (isStation && each.isNumber()))) {
                add(each.shortName(), each);
            }
        }
    }

    /** Flags and uncertainties get a column, but are read only if --values names them. */
    private void addReadings(Grid grid) throws IOException {
        Set<String> ancillary =
                all.stream().flatMap(each -> each.words("ancillary_variables")).collect(Collectors.toSet());
        for (Variable each : grid.readings()) {
            String column = add(Grid.column(each), each);
            String name = each.shortName();
            boolean describes = ancillary.contains(name)
                    || Stream.of("flag_values", "flag_masks", "flag_meanings").anyMatch(each::has)
                    || (by.isEmpty()
                            && (Names.isIdentifier(name) || Names.isLatitude(name) || Names.isLongitude(name)));
            if (!describes) {
                values.add(column);
            }
        }
    }

    private String add(String name, Variable variable) throws IOException {
        used.add(variable.name());
        List<ToIntFunction<int[]>> positions = new ArrayList<>();
        for (String dimension : variable.dimensions()) {
            int axis = dimensions.indexOf(dimension);
            positions.add(row -> row[axis]);
        }
        return add(name, cached(reader.texts(variable), positions));
    }

    private String add(String name, Column column) {
        String free = name.strip();
        while (columns.putIfAbsent(free, column) != null) {
            free += "'";
        }
        return free;
    }

    /** Spells a value once for all the rows in a run that share it, as those of one time do. */
    private static Column cached(Function<int[], String> texts, List<ToIntFunction<int[]>> positions) {
        return new Column() {
            private final int[] index = new int[positions.size()];
            private byte[] cell = EMPTY;
            private boolean isSpelled;

            @Override
            public byte[] cell(int[] row) {
                for (int axis = 0; axis < index.length; axis++) {
                    int position = positions.get(axis).applyAsInt(row);
                    if (position < 0) {
                        return EMPTY;
                    }
                    isSpelled &= index[axis] == position;
                    index[axis] = position;
                }
                if (!isSpelled) {
                    cell = CellWriter.cell(texts.apply(index));
                    isSpelled = true;
                }
                return cell;
            }
        };
    }

    private static String shortName(String name) {
        return name.substring(name.lastIndexOf('/') + 1);
    }

    boolean hasValue(int[] row) {
        return values.stream()
                .anyMatch(name -> requireNonNull(columns.get(name)).cell(row).length > 0);
    }

    InputFile.Conversion roles() {
        return new InputFile.Conversion('.', List.of(time), List.copyOf(by), List.copyOf(values));
    }
}
