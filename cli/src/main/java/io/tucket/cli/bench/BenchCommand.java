package io.tucket.cli.bench;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.Query;
import io.tucket.cli.command.Subcommand;
import io.tucket.cli.flags.BackendFlags;
import io.tucket.cli.flags.OutputFlags;
import io.tucket.cli.flags.QueryFlags;
import io.tucket.cli.output.Printer;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.api.Crossover;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.formats.input.InputFiles;
import io.tucket.formats.input.NpyFile;
import io.tucket.formats.json.Json;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bench", description = "Time the core library on an array, warm and on one thread, and print JSON.")
public final class BenchCommand implements Subcommand {
    private static final int RANDOM_RANGES = 32;

    @Parameters(paramLabel = "TENSOR.npy", description = "Time first. Missing cells count as zero.")
    String tensor = "";

    @Option(names = "--ranks", split = ",", paramLabel = "R", description = "As for run.")
    @Nullable
    List<Integer> ranks;

    @Option(names = "--stored-ranks", split = ",", paramLabel = "R", description = "As for run.")
    @Nullable
    List<Integer> storedRanks;

    @Option(
            names = "--queries",
            paramLabel = "FILE",
            description = "JSON Lines with fromIndex and toIndex. Default: 32 seeded random ranges.")
    @Nullable
    String queryFile;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long to repeat appends, and then queries. Default: ${DEFAULT-VALUE}.")
    double seconds = 6;

    @Option(
            names = "--excess",
            paramLabel = "N",
            description = "Ranges to compare with Tucker-ALS from scratch. Default: ${DEFAULT-VALUE}.")
    int excessRanges = 4;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    @Nullable
    Path output;

    @Mixin
    BackendFlags backend = new BackendFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException {
        if (excessRanges < 0) {
            throw new BadInput("--excess cannot be negative");
        }
        OutputFlags.refuseInput(output, List.of(tensor));
        NpyFile array = NpyFile.open(InputFiles.open(List.of(tensor), scratch).get(0));
        Definition definition = Records.definition("bench", array.shape());
        definition.setRanks(ranks);
        definition.setStoredRanks(storedRanks);
        NetworkSpec spec = NetworkSpec.of(definition);
        List<TreeTiming.Span> spans = spans(
                Math.toIntExact(array.length()), Numbers.ints(spec.definition().getRanks()));
        spans.forEach(span ->
                BadInput.checking(() -> spec.layout().answerRanks(span.ranks(), span.to() - span.from())));
        List<float[]> slices = LongStream.range(0, array.length())
                .mapToObj(index -> complete(array.slice(index)))
                .toList();
        BackendOptions options = backend.checked();
        Map<String, Object> figures = new LinkedHashMap<>();
        try (Backend opened = Backend.open(options)) {
            TreeTiming timing = new TreeTiming(spec.layout(), opened, slices);
            figures.put("appendMicros", timing.appendMicros(seconds));
            figures.put("queryMicros", timing.queryMicros(spans, seconds));
            figures.put("backend", opened.lastUsed());
            figures.put("slices", slices.size());
            figures.put("shape", Numbers.list(array.shape()));
            figures.put("ranks", spec.definition().getRanks());
            figures.put("storedRanks", spec.definition().getStoredRanks());
            figures.put("queries", spans.size());
            figures.put("stateBytes", timing.bytes());
            figures.put(
                    "stateOverRaw",
                    (double) timing.bytes() / slices.size() / spec.layout().cells() / Float.BYTES);
            DoubleSummaryStatistics excess = spans.stream()
                    .limit(excessRanges)
                    .mapToDouble(timing::excess)
                    .summaryStatistics();
            if (excess.getCount() > 0) {
                figures.put("meanExcess", excess.getAverage());
                figures.put("worstExcess", excess.getMax());
            }
            if (opened.hasDevice()) {
                Crossover crossover = Crossover.measure(options, seconds);
                figures.put(
                        "crossover",
                        crossover.timings().stream().map(BenchCommand::figures).toList());
                figures.put("gpuThreshold", crossover.threshold() == null ? "never" : crossover.threshold());
            }
        }
        printer.print(Json.text(figures) + "\n", output);
    }

    private static Map<String, Number> figures(Crossover.Timing timing) {
        return new TreeMap<>(
                Map.of("size", timing.size(), "cpuMicros", timing.cpuMicros(), "gpuMicros", timing.gpuMicros()));
    }

    private static float[] complete(float[] slice) {
        for (int cell = 0; cell < slice.length; cell++) {
            slice[cell] = Float.isFinite(slice[cell]) ? slice[cell] : 0;
        }
        return slice;
    }

    private List<TreeTiming.Span> spans(int length, int[] usualRanks) throws IOException {
        if (queryFile == null) {
            return TreeTiming.randomSpans(length, RANDOM_RANGES, usualRanks);
        }

        List<TreeTiming.Span> spans = new ArrayList<>();
        for (SpecificRecordBase line : QueryFlags.read(queryFile)) {
            if (!(line instanceof Query query)) {
                throw new BadInput(queryFile + ", " + ((Answer) line).getMessage());
            }
            if (query.getFromIndex() == null
                    || query.getToIndex() == null
                    || query.getFromIndex() < 0
                    || query.getFromIndex() >= query.getToIndex()
                    || query.getToIndex() > length) {
                throw new BadInput("query " + Text.quote(query.getId())
                        + " needs a fromIndex and a toIndex within the array's " + length + " slices");
            }
            spans.add(new TreeTiming.Span(
                    query.getFromIndex().intValue(),
                    query.getToIndex().intValue(),
                    query.getRanks() == null ? usualRanks : Numbers.ints(query.getRanks())));
        }
        if (spans.isEmpty()) {
            throw new BadInput(queryFile + " holds no query");
        }
        return spans;
    }
}
