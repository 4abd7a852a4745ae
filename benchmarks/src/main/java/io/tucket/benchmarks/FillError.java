package io.tucket.benchmarks;

import io.tucket.avro.FillRule;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** How far the fills are from readings that were hidden, on the Beijing data. */
final class FillError {
    private static final List<String> COLUMNS =
            List.of("PM2.5", "PM10", "SO2", "NO2", "CO", "O3", "TEMP", "PRES", "DEWP", "RAIN", "WSPM");
    /** May 2016 to February 2017. */
    private static final int SCORED_HOURS = 304 * 24;

    private FillError() {}

    static String section() throws IOException {
        String folder = System.getProperty("beijing", "");
        if (folder.isEmpty()) {
            return "## The fill's error\n\nThis needs the Beijing files, and `BEIJING` named no folder of them.\n";
        }
        List<float[]> truth = read(Path.of(folder));
        int[] shape = {truth.get(0).length / COLUMNS.size(), COLUMNS.size()};
        Markdown table = new Markdown("hidden", "`fill: last`", "`fill: model`", "`model` with `bothSides`");
        for (int percent : new int[] {10, 50}) {
            List<float[]> given = TrackerCost.hidden(truth, percent / 100.0);
            MemoryNetwork last = network(shape, FillRule.LAST, given);
            MemoryNetwork model = network(shape, FillRule.MODEL, given);
            table.row(
                    percent + "%",
                    error(last, false, truth, given),
                    error(model, false, truth, given),
                    error(model, true, truth, given));
        }
        return """
                ## The fill's error

                The data is the eleven numeric columns of the Beijing files, each standardised per station. A share of all cells is hidden at random.
                The figures are the mean absolute errors of a `readings` query at the hidden cells of the last ten months, in deviations.

                %s""".formatted(table);
    }

    private static MemoryNetwork network(int[] shape, FillRule fill, List<float[]> slices) {
        MemoryNetwork network = new MemoryNetwork(shape, fill);
        slices.forEach(slice -> network.send(MemoryNetwork.record(shape, slice)));
        return network;
    }

    private static double error(MemoryNetwork network, boolean bothSides, List<float[]> truth, List<float[]> given) {
        Query query = Records.query("", MemoryNetwork.NAME, QueryKind.READINGS);
        query.setLast((long) SCORED_HOURS);
        query.setBothSides(bothSides);
        double[] filled = Numbers.doubles(network.ask(query).getReadings().getValues());
        int cells = truth.get(0).length;
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        for (int at = 0; at < filled.length; at++) {
            int hour = truth.size() - SCORED_HOURS + at / cells;
            float real = truth.get(hour)[at % cells];
            if (Float.isNaN(given.get(hour)[at % cells]) && !Float.isNaN(real)) {
                errors.accept(Math.abs(filled[at] - real));
            }
        }
        return errors.getAverage();
    }

    /** Each file is one station, and all have the same hours. */
    private static List<float[]> read(Path folder) throws IOException {
        List<double[]> sensors = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(each -> each.toString().endsWith(".csv"))
                    .sorted()
                    .toList()) {
                List<List<String>> rows = Files.readAllLines(file).stream()
                        .map(line -> List.of(line.replace("\"", "").split(",", -1)))
                        .toList();
                COLUMNS.forEach(
                        name -> sensors.add(standardised(rows, rows.get(0).indexOf(name))));
            }
        }
        List<float[]> slices = new ArrayList<>();
        while (slices.size() < sensors.get(0).length) {
            slices.add(Numbers.narrow(sensors.stream()
                    .mapToDouble(sensor -> sensor[slices.size()])
                    .toArray()));
        }
        return slices;
    }

    private static double[] standardised(List<List<String>> rows, int column) {
        double[] values = rows.stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.get(column).replace("NA", "NaN")))
                .toArray();
        double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
        double mean = Arrays.stream(known).average().orElseThrow();
        double deviation = Math.sqrt(Arrays.stream(known)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElseThrow());
        return Arrays.stream(values).map(value -> (value - mean) / deviation).toArray();
    }
}
