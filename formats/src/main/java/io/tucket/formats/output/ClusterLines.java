package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Puts a factor's clusters in words. */
final class ClusterLines {
    /** Below this firmness, a row is nearly as close to another cluster as to its own. */
    static final double LOOSE = 0.1;

    private ClusterLines() {}

    static List<String> of(Answer answer, Factor factor) {
        List<Integer> clusters = requireNonNullElse(factor.getClusters(), List.of());
        if (clusters.isEmpty()) {
            return List.of();
        }
        List<String> labels = RowLabels.of(answer, factor);
        List<String> lines = new ArrayList<>();
        for (int cluster : new TreeSet<>(clusters).tailSet(0)) {
            lines.add("cluster " + cluster + ": " + members(labels, clusters, cluster));
        }
        if (clusters.contains(-1)) {
            lines.add("no data: " + members(labels, clusters, -1));
        }
        // Firmness compares clusters, so it says nothing of a single one.
        if (new TreeSet<>(clusters).tailSet(0).size() < 2) {
            return lines;
        }
        List<Double> firmness = requireNonNullElse(factor.getFirmness(), List.of());
        List<String> loose = IntStream.range(0, firmness.size())
                .filter(row -> isLoose(factor, row))
                .boxed()
                .sorted(Comparator.comparing(firmness::get))
                .map(row -> String.format(Locale.ROOT, "%s (%.2f)", labels.get(row), firmness.get(row)))
                .toList();
        firmness.stream()
                .mapToDouble(Double::doubleValue)
                .filter(each -> !Double.isNaN(each))
                .average()
                .ifPresent(mean -> lines.add(String.format(Locale.ROOT, "firmness: %.2f on average", mean)
                        + (loose.isEmpty() ? "" : "; loose: " + FindingLines.some(loose))));
        return lines;
    }

    /** A row that is alone in its cluster is not loose, and neither is a row of the only cluster. Both have a firmness of 0. */
    static boolean isLoose(Factor factor, int row) {
        List<Integer> clusters = factor.getClusters();
        Integer own = clusters.get(row);
        return factor.getFirmness() != null
                && factor.getFirmness().get(row) < LOOSE
                && clusters.indexOf(own) != clusters.lastIndexOf(own)
                && clusters.stream().anyMatch(other -> other >= 0 && !other.equals(own));
    }

    private static String members(List<String> labels, List<Integer> clusters, int cluster) {
        return FindingLines.some(IntStream.range(0, clusters.size())
                .filter(row -> clusters.get(row) == cluster)
                .mapToObj(labels::get)
                .toList());
    }
}
