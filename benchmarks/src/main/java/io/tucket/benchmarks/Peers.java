package io.tucket.benchmarks;

import static java.util.Objects.requireNonNull;

import io.tucket.core.Tucker;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.tree.Layouts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Five ways to answer the same ranges. */
final class Peers {
    private static final int RANGES = 3;
    private static final String SCRATCH = "ALS from scratch";

    private Peers() {}

    static String section(Path scratch) throws IOException, InterruptedException {
        return """
                ## Against other methods

                Each cell gives the median time in milliseconds, and then the mean excess. Both are over three seeded ranges of that length.

                - *Published settings* is this code with the paper's settings: one leaf per slice, no headroom and plain θ.
                - *Fixed blocks* follows Zoom-Tucker. It cuts the T slices into blocks of T / 2⌈log2 T⌉, and uses this code's stitch.
                - *ALS from scratch* runs on this code's kernels until it converges.
                - *TensorLy* is its `tucker` in float32 on one thread. It starts from a randomized SVD and runs to a tolerance of 1e-4.

                """ + compare(Data.narrow(), "narrow", new int[] {32, 128, 512, 1_500}, scratch) + "\n"
                + compare(Data.wide(), "wide", new int[] {12, 24, 60}, scratch);
    }

    private static String compare(Data data, String name, int[] lengths, Path scratch)
            throws IOException, InterruptedException {
        TreeTiming tree = data.tree(data.layout());
        TreeTiming published = data.tree(Layouts.published(data.shape(), data.ranks()));
        Map<String, Function<TreeTiming.Span, Tucker>> methods = new LinkedHashMap<>();
        methods.put("Tucket", tree::query);
        methods.put("published settings", published::query);
        methods.put("fixed blocks", new FixedBlocks(data)::query);
        methods.values()
                .forEach(method -> TreeTiming.warmMedian(
                        5,
                        () -> TreeTiming.micros(
                                () -> TreeTiming.randomSpans(data.slices().size(), 32, data.ranks()).stream()
                                        .map(method)
                                        .forEach(Objects::requireNonNull))));
        methods.put(SCRATCH, data::fromScratch);
        Markdown table = new Markdown(Stream.of(Stream.of("slices"), methods.keySet().stream(), Stream.of("TensorLy"))
                .flatMap(part -> part)
                .toArray(String[]::new));
        Plot latency = new Plot();
        Plot excess = new Plot();
        for (int length : IntStream.of(lengths)
                .filter(each -> each <= data.slices().size())
                .toArray()) {
            List<TreeTiming.Span> spans =
                    data.spans(length, RANGES, data.slices().size());
            Map<String, List<Outcome>> outcomes = new LinkedHashMap<>();
            methods.forEach((method, query) -> outcomes.put(
                    method,
                    spans.stream()
                            .map(span -> measure(data, query, span, method.equals(SCRATCH)))
                            .toList()));
            outcomes.put("TensorLy", tensorLy(data, spans, scratch));
            List<Outcome> best = requireNonNull(outcomes.get(SCRATCH));
            List<Object> row = new ArrayList<>(List.of(length));
            outcomes.forEach((method, own) -> {
                double millis =
                        TreeTiming.median(own.stream().map(Outcome::millis).toList());
                double percent = IntStream.range(0, RANGES)
                        .mapToDouble(
                                i -> 100 * (own.get(i).error() / best.get(i).error() - 1))
                        .average()
                        .orElseThrow();
                latency.add(method, length, millis);
                excess.add(method, length, percent);
                row.add("%s, %.1f%%".formatted(Markdown.round(millis), percent));
            });
            table.row(row.toArray());
        }
        return "%s, ranks %s:\n\n%s\n%s%s"
                .formatted(
                        data.name(),
                        Arrays.toString(data.ranks()),
                        table,
                        latency.write(name + "-latency", "slices (log)", "milliseconds (log)"),
                        excess.write(name + "-excess", "slices (log)", "excess, %"));
    }

    private static Outcome measure(
            Data data, Function<TreeTiming.Span, Tucker> query, TreeTiming.Span span, boolean slow) {
        List<Tucker> answer = new ArrayList<>();
        double once = TreeTiming.micros(() -> answer.add(query.apply(span)));
        double micros = slow
                ? once
                : TreeTiming.warmMedian(0.2, () -> TreeTiming.micros(() -> answer.set(0, query.apply(span))));
        return new Outcome(micros / 1e3, data.error(answer.get(0), span));
    }

    private static List<Outcome> tensorLy(Data data, List<TreeTiming.Span> spans, Path scratch)
            throws IOException, InterruptedException {
        List<Outcome> outcomes = new ArrayList<>();
        for (TreeTiming.Span span : spans) {
            outcomes.add(new TensorLy(scratch).tucker(data, span));
        }
        return outcomes;
    }
}
