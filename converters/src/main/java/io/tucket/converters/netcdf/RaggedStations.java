package io.tucket.converters.netcdf;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * The stations of a ragged array, in which the readings of all stations lie along one dimension.
 *
 * @param stationOf gives a reading's place along the stations' dimension, or -1
 */
record RaggedStations(String dimension, int length, IntUnaryOperator stationOf) {
    static Optional<RaggedStations> of(String readings, List<Variable> all, VariableReader reader) throws IOException {
        for (Variable each : all) {
            if (!each.isNumber() || each.dimensions().size() != 1) {
                continue;
            }
            String own = each.dimensions().get(0);
            if (inGroupOf(each, each.text("sample_dimension")).equals(readings)) {
                return Optional.of(counted(own, each.length(own), reader.numbers(each)));
            }
            if (each.has("instance_dimension") && own.equals(readings)) {
                return Optional.of(
                        indexed(inGroupOf(each, each.text("instance_dimension")), all, reader.numbers(each)));
            }
        }
        return Optional.empty();
    }

    private static String inGroupOf(Variable variable, String name) {
        return variable.name().substring(0, variable.name().lastIndexOf('/') + 1) + name;
    }

    /** Each station has so many readings in a row. */
    private static RaggedStations counted(String dimension, int length, Numbers counts) {
        double[] ends = new double[length];
        double end = 0;
        for (int station = 0; station < length; station++) {
            double count = counts.value(new int[] {station});
            end += count > 0 ? count : 0;
            ends[station] = end;
        }
        // The half is never found, so the search gives the first station that ends after it.
        return new RaggedStations(dimension, length, reading -> {
            int station = -Arrays.binarySearch(ends, reading + 0.5) - 1;
            return station < length ? station : -1;
        });
    }

    /** Each reading has its station's number. */
    private static RaggedStations indexed(String dimension, List<Variable> all, Numbers stations) throws IOException {
        int length = all.stream()
                .filter(each -> each.dimensions().contains(dimension))
                .mapToInt(each -> each.length(dimension))
                .max()
                .orElseThrow(() -> new IOException("no variable describes the stations of its ragged array"));
        return new RaggedStations(dimension, length, reading -> {
            double station = stations.value(new int[] {reading});
            return station >= 0 && station < length ? (int) station : -1;
        });
    }
}
