package io.tucket.e2e;

import io.tucket.core.internal.api.SimulatedNetwork;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Made-up networks of the kinds that the explorer must show. Each has a label that is markup. */
final class ExplorerData {
    static final String HOSTILE = "<img src=x onerror=alert(1)>";

    /** The hours of 2015 and 2016. One pixel of their timeline is over half a day. */
    private static final int CITY_HOURS = 731 * 24;

    private static final LocalDateTime START = LocalDateTime.of(2015, 1, 1, 0, 0);
    private static final SimulatedNetwork CITY = new SimulatedNetwork(12, 3, 3, 1);

    private static final String FEATURES = "{'name': 'feature', 'labels': ['PM10', 'NO2', 'O3']}";

    private ExplorerData() {}

    private static int hourOf(String time) {
        return (int) Duration.between(START, LocalDateTime.parse(time)).toHours();
    }

    static String station(int number) {
        return number == 1 ? HOSTILE : "S" + number;
    }

    /** Changes one row's values. NaN is a gap. */
    private interface Fault {
        void apply(int hour, int station, double[] values);
    }

    private static String table(SimulatedNetwork network, int from, int to, Fault fault) {
        StringBuilder text = new StringBuilder("time,station,PM10,NO2,O3\n");
        for (int hour = from; hour < to; hour++) {
            float[] slice = network.slice(hour);
            for (int station = 0; station < network.stations(); station++) {
                // Features of different sizes show whether the page undoes the scaling.
                double[] values = {
                    50 + 10 * slice[3 * station], 500 + 100 * slice[3 * station + 1], 5 + slice[3 * station + 2]
                };
                fault.apply(hour, station, values);
                text.append(START.plusHours(hour)).append(',').append(station(station));
                for (double value : values) {
                    text.append(',').append(Double.isNaN(value) ? "" : Math.round(100 * value) / 100.0);
                }
                text.append('\n');
            }
        }
        return text.toString();
    }

    static String hours(int stations, int from, int to) {
        return table(new SimulatedNetwork(stations, 3, 3, 1), from, to, (_hour, _station, _values) -> {});
    }

    /**
     * Twelve stations in three regions. S4 has a spike and a gap in March 2015, S11 is silent that May, and in 2016 S0
     * reads as the region of S2 does.
     */
    static String city() {
        int spike = hourOf("2015-03-10T08:00");
        int may = hourOf("2015-05-01T00:00");
        int move = hourOf("2016-01-01T00:00");
        SimulatedNetwork sameRegions = new SimulatedNetwork(15, 3, 3, 1);
        return table(CITY, 0, CITY_HOURS, (hour, station, values) -> {
            if (station == 4 && hour == spike) {
                values[0] = 123;
                values[1] = Double.NaN;
            } else if (station == 11 && hour >= may && hour < may + 31 * 24) {
                Arrays.fill(values, Double.NaN);
            } else if (station == 0 && hour >= move) {
                float[] other = sameRegions.slice(hour);
                values[0] = 50 + 10 * other[42];
                values[1] = 500 + 100 * other[43];
                values[2] = 5 + other[44];
            }
        });
    }

    /** 376 stations, of which S300 reads what no other does. */
    static String large(int from, int to) {
        return table(new SimulatedNetwork(376, 3, 4, 1), from, to, (hour, station, values) -> {
            if (station == 300) {
                values[0] += 100 * Math.sin(hour);
            }
        });
    }

    static String site() {
        return hours(1, 0, 240).replace(",station,PM10", "," + HOSTILE).replace(",S0", "");
    }

    /** A definition, and then slices that have no times. Their values lie around 500. */
    private static String slices(String name, String definition, List<Integer> shape, int count) {
        SimulatedNetwork network = new SimulatedNetwork(shape.stream().reduce(1, (a, b) -> a * b) / 3, 3, 3, 1);
        StringBuilder text = new StringBuilder("{'network': '%s', %s}%n".formatted(name, definition));
        for (int hour = 0; hour < count; hour++) {
            float[] slice = network.slice(hour);
            List<Float> values = IntStream.range(0, slice.length)
                    .mapToObj(at -> 500 + 100 * slice[at])
                    .toList();
            text.append("{'network': '%s', 'shape': %s, 'values': %s}%n".formatted(name, shape, values));
        }
        return text.toString().replace('\'', '"');
    }

    /** Four modes, one of them with numbered rows. */
    static String grid() {
        String modes =
                "'modes': [{'name': 'row', 'labels': ['%s', 'b', 'c', 'd', 'e']}, {'name': '%s', 'size': 4}, %s]";
        return slices("grid", modes.formatted(HOSTILE, HOSTILE, FEATURES), List.of(5, 4, 3), 300);
    }

    /** Two stations, in a network that is named after its transform. */
    static String transformed(String transform) {
        String definition = "'transform': '%s', 'modes': [{'name': 'station', 'labels': ['S0', 'S1']}, %s]";
        return slices(transform, definition.formatted(transform, FEATURES), List.of(2, 3), 48);
    }
}
