package io.tucket.converters.netcdf;

import io.tucket.converters.cells.CellText;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The variables of readings that share their dimensions, and the variable that has their times. */
record Grid(Variable time, List<Variable> readings) {
    /** What xarray calls an array that has no name. */
    private static final String UNNAMED = "__xarray_dataarray_variable__";

    /**
     * Chooses the grid that --values names, or else the largest, and says what is left out.
     *
     * @throws BadInput with the cause, if there is none
     */
    static Grid choose(InputFile file, List<Variable> all, Unpacking unpacking) {
        List<Variable> times = all.stream().filter(Grid::holdsTimes).toList();
        if (times.isEmpty()) {
            throw file.refusal("no variable of this NetCDF file holds times; one needs units such as 'hours since"
                    + " 2020-01-01', which xarray writes for datetime64. The variables are " + names(all));
        }
        List<Grid> grids = new ArrayList<>();
        for (List<Variable> readings : byDimensions(all)) {
            time(times, readings.get(0)).ifPresent(time -> grids.add(new Grid(time, readings)));
        }
        List<String> wanted = unpacking.options().values();
        Grid chosen = grids.stream()
                .max(Comparator.<Grid>comparingLong(grid -> grid.count(wanted)).thenComparingDouble(Grid::cells))
                .orElseThrow(() -> file.refusal("no variable of this NetCDF file has numbers along its time "
                        + names(times) + ". The variables are " + names(all)));
        List<Variable> others = grids.stream()
                .filter(grid -> !grid.equals(chosen))
                .flatMap(grid -> grid.readings.stream())
                .toList();
        if (grids.stream().filter(grid -> grid.count(wanted) > 0).count() > 1) {
            throw file.refusal("--values names variables with different dimensions; read " + names(chosen.readings)
                    + " apart from " + names(others));
        }
        if (!others.isEmpty() && wanted.isEmpty()) {
            unpacking.say(
                    "warning: in %s, %s left out for having other dimensions than %s; --values %s reads that instead"
                            .formatted(
                                    file.name(),
                                    names(others) + (others.size() == 1 ? " is" : " are"),
                                    names(chosen.readings),
                                    Account.shellWord(column(others.get(0)))));
        }
        return chosen;
    }

    private static boolean holdsTimes(Variable variable) {
        return variable.isNumber()
                ? TimeUnits.areTimes(variable.text("units"))
                : variable.isText() && !variable.dimensions().isEmpty() && Names.isTime(variable.shortName());
    }

    /** Groups the variables that describe no others. */
    private static List<List<Variable>> byDimensions(List<Variable> all) {
        Set<String> describing = all.stream()
                .flatMap(variable ->
                        Stream.of("bounds", "climatology", "coordinates").flatMap(variable::words))
                .collect(Collectors.toSet());
        Map<Set<String>, List<Variable>> groups = new LinkedHashMap<>();
        for (Variable each : all) {
            boolean isStructure = describing.contains(each.shortName())
                    || each.isCoordinate()
                    || holdsTimes(each)
                    || each.shortName().matches(".*_(bnds|bounds)")
                    || Stream.of("cf_role", "instance_dimension", "sample_dimension")
                            .anyMatch(each::has);
            if (each.isNumber() && !each.dimensions().isEmpty() && !isStructure) {
                groups.computeIfAbsent(Set.copyOf(each.dimensions()), _key -> new ArrayList<>())
                        .add(each);
            }
        }
        return List.copyOf(groups.values());
    }

    /** A time with no dimension is that of a file of one step, so it counts only if no other time has one. */
    private static Optional<Variable> time(List<Variable> times, Variable reading) {
        boolean allScalar = times.stream().allMatch(time -> time.dimensions().isEmpty());
        return times.stream()
                .filter(time -> reading.dimensions().containsAll(time.dimensions()))
                .filter(time -> allScalar || !time.dimensions().isEmpty())
                .max(Comparator.comparing(Variable::isNumber)
                        .thenComparing(time -> time.text("standard_name").equals("time"))
                        .thenComparing(Variable::isCoordinate)
                        .thenComparing(time -> time.shortName().equalsIgnoreCase("time"))
                        .thenComparingLong(time -> time.dataset().getSize()));
    }

    private long count(List<String> wanted) {
        return readings.stream()
                .filter(variable -> Names.find(wanted, column(variable)) >= 0)
                .count();
    }

    private double cells() {
        return readings.stream()
                .mapToDouble(variable ->
                        (double) StoredArray.count(variable.dataset().getDimensions()))
                .sum();
    }

    static String column(Variable variable) {
        return variable.name().equals(UNNAMED) ? "value" : variable.name();
    }

    private static String names(List<Variable> variables) {
        return variables.isEmpty()
                ? "none"
                : CellText.quoted(variables.stream().map(Grid::column).toList());
    }

    /** The one along the time comes first, so that a file that has gained times has gained rows at its end. */
    List<String> dimensions() {
        List<String> dimensions = new ArrayList<>(readings.get(0).dimensions());
        dimensions.sort(Comparator.comparing(name -> !Optional.of(name).equals(timeDimension())));
        return dimensions;
    }

    /** Where each station has times of its own, they lie along the last dimension. */
    Optional<String> timeDimension() {
        return time.dimensions().stream().reduce((_first, second) -> second);
    }

    int length(String dimension) {
        return Stream.concat(readings.stream(), Stream.of(time))
                .filter(variable -> variable.dimensions().contains(dimension))
                .mapToInt(variable -> variable.length(dimension))
                .max()
                .orElse(0);
    }
}
