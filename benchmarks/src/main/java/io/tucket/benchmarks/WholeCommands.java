package io.tucket.benchmarks;

import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.formats.input.InputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Cold commands from CSV files to three answers: both releases of {@code tucket run}, and pandas with TensorLy. */
record WholeCommands(Path release1, Path scratch) {
    private static final int RUNS = 7;
    private static final String VALUES = "PM2.5,PM10,SO2,NO2,CO,O3";
    private static final String RANKS = "10,5,4";
    private static final String RELEASE_1 = "release 1";

    String section() throws IOException, InterruptedException {
        Markdown table = new Markdown("input", "command", "seconds", "times faster than release 1");
        String beijing = System.getProperty("beijing", "");
        if (!beijing.isEmpty()) {
            compare(
                    table,
                    "the Beijing files",
                    InputFiles.list(Path.of(beijing)),
                    List.of("2014-03-01..2014-04-01", "2015-03-01..2015-04-01", "2016-03-01..2016-04-01"));
        }
        compare(
                table,
                "432 rows",
                List.of(smallFile()),
                List.of("2014-03-01..2014-03-02", "2014-03-02..2014-03-03", "2014-03-03..2014-03-04"));
        return """
                ### One-shot commands

                Each command starts cold, reads CSV files and prints three decompositions of six pollutants at ranks %s. The ranges are the Marches of
                2014 to 2016 in the Beijing files, and the three days of a simulated file of 6 stations. *pandas with TensorLy* is
                [this script](../benchmarks/pandas_peer.py), which fills a gap with its last value. So do release 1 and `--fill last`, which run no tracker.
                Every command may use all cores. A time is the median of %d runs in turns.
                One unmeasured run comes first, in which the launcher writes its class-data archive.
                %s
                %s""".formatted(
                        RANKS,
                        RUNS,
                        beijing.isEmpty() ? "The Beijing files were skipped, because `BEIJING` was not given.\n" : "",
                        table);
    }

    private void compare(Markdown table, String input, List<Path> files, List<String> ranges)
            throws IOException, InterruptedException {
        Map<String, List<String>> commands =
                commands(files.stream().map(Path::toString).toList(), ranges);
        Map<String, List<Double>> seconds = new LinkedHashMap<>();
        for (int run = 0; run <= RUNS; run++) {
            for (Map.Entry<String, List<String>> command : commands.entrySet()) {
                double taken = seconds(command.getValue(), ranges.size());
                if (run > 0) {
                    seconds.computeIfAbsent(command.getKey(), _name -> new ArrayList<>())
                            .add(taken);
                }
            }
        }
        double old = TreeTiming.median(seconds.getOrDefault(RELEASE_1, List.of()));
        seconds.forEach((name, all) -> table.row(input, name, TreeTiming.median(all), old / TreeTiming.median(all)));
    }

    private Map<String, List<String>> commands(List<String> files, List<String> ranges) {
        List<String> flags = new ArrayList<>(files);
        flags.addAll(List.of("--values", VALUES, "--ranks", RANKS));
        ranges.forEach(range -> flags.addAll(List.of("--range", range)));
        List<String> run = join(List.of("run", "--network", "beijing", "--zone", "Asia/Shanghai"), flags);
        List<String> today = join(List.of("bin/tucket"), run);
        Map<String, List<String>> commands = new LinkedHashMap<>();
        commands.put(RELEASE_1, join(List.of(release1.resolve("bin/tucket").toString()), run));
        commands.put("today", today);
        commands.put("today, `--fill last`", join(today, List.of("--fill", "last")));
        commands.put("today, `--runner flink`", join(today, List.of("--runner", "flink")));
        commands.put(
                "pandas with TensorLy",
                join(List.of(System.getProperty("python"), "benchmarks/pandas_peer.py"), flags));
        return commands;
    }

    private static List<String> join(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private double seconds(List<String> command, int answers) throws IOException, InterruptedException {
        Path out = scratch.resolve("answers.jsonl");
        Path messages = scratch.resolve("messages.txt");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(messages.toFile());
        // benchmarks/run holds NumPy to one thread, which is only fair beside the library.
        builder.environment().keySet().removeIf(name -> name.endsWith("_NUM_THREADS"));
        long start = System.nanoTime();
        int status = builder.start().waitFor();
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        long printed = Files.readAllLines(out).stream()
                .filter(line -> line.contains("\"core\""))
                .count();
        if (status != 0 || printed != answers) {
            throw new IOException("%s ended with status %d after %d of %d answers:%n%s"
                    .formatted(String.join(" ", command), status, printed, answers, Files.readString(messages)));
        }
        return seconds;
    }

    /** Three days of six stations, laid out like the Beijing files. */
    private Path smallFile() throws IOException {
        SimulatedNetwork network = new SimulatedNetwork(6, 6, 3, 1);
        StringBuilder text = new StringBuilder("year,month,day,hour,station," + VALUES + "\n");
        for (int hour = 0; hour < 72; hour++) {
            float[] slice = network.slice(hour);
            for (int station = 0; station < network.stations(); station++) {
                text.append("2014,3,%d,%d,site%d".formatted(1 + hour / 24, hour % 24, station));
                for (int feature = 0; feature < network.features(); feature++) {
                    text.append(",%.1f".formatted(50 + 10 * slice[station * network.features() + feature]));
                }
                text.append('\n');
            }
        }
        return Files.writeString(scratch.resolve("small.csv"), text);
    }
}
