package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.avro.SliceRun;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts a decomposition's findings in words. */
final class FindingLines {
    private static final int ITEMS_SHOWN = 12;
    private static final int RUNS_SHOWN = 4;
    /** A residual below this share of a typical cell comes from rounding. */
    private static final double ROUNDING = 1e-4;

    private final Answer answer;
    private final List<String> lines = new ArrayList<>();

    private FindingLines(Answer answer) {
        this.answer = answer;
    }

    static List<String> of(Answer answer) {
        FindingLines findings = new FindingLines(answer);
        findings.addChoices();
        for (Factor factor : answer.getFactors()) {
            // The clusters of periods have a table of their own.
            if (ClusterHistory.followed(answer).isEmpty()) {
                findings.lines.addAll(ClusterLines.of(answer, factor));
            }
            findings.addScores(factor);
        }
        // With one mode besides time, the sensors are that mode's rows.
        if (answer.getSensors() != null && answer.getFactors().size() > 2) {
            findings.addSensors(answer.getSensors());
        }
        for (Factor factor : answer.getFactors()) {
            for (ModeComparison change : Comparisons.of(answer, factor)) {
                findings.lines.addAll(new ComparisonLines(answer, factor, change).lines());
            }
        }
        if (answer.getCp() != null) {
            findings.lines.addAll(CpLines.of(answer));
        }
        return findings.lines;
    }

    /** The first items, and the number of the others. */
    static String some(List<String> items) {
        return some(items, ITEMS_SHOWN);
    }

    private static String some(List<String> items, int most) {
        return items.stream().limit(most).collect(Collectors.joining(", "))
                + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
    }

    /** Says what was decomposed, if it was not simply the readings of one range. */
    private void addChoices() {
        List<SliceRun> runs = answer.getRuns();
        // The periods of a query share its filters, so their runs would only repeat them.
        if (runs != null && answer.getSequence() == null) {
            lines.add("slices: "
                    + some(
                            runs.stream()
                                    .map(run -> run.getFromIndex() + ".." + run.getToIndex())
                                    .toList(),
                            RUNS_SHOWN));
        }
        if (answer.getTransform() != null && answer.getCore() != null) {
            lines.add("transform: " + answer.getTransform().name().toLowerCase(Locale.ROOT));
        }
        if (answer.getMeans() != null) {
            addMeans(answer.getFactors().get(answer.getFactors().size() - 1));
        }
    }

    /** Each feature's mean over the other modes. The means of single cells are too many to read. */
    private void addMeans(Factor features) {
        double[] means = Numbers.doubles(answer.getMeans());
        List<String> labels = RowLabels.of(answer, features);
        lines.add("centered; mean by " + features.getMode() + ": "
                + some(new ComputedList<>(labels.size(), feature -> {
                    double mean = IntStream.iterate(feature, cell -> cell < means.length, cell -> cell + labels.size())
                            .mapToDouble(cell -> means[cell])
                            .filter(each -> !Double.isNaN(each))
                            .average()
                            .orElse(Double.NaN);
                    return labels.get(feature) + " (" + TerminalTables.rounded(mean, 3) + ")";
                })));
    }

    private void addScores(Factor factor) {
        if (factor.getResiduals() != null) {
            add("worst fit", factor, Standouts.ofLengths(array(factor.getResiduals()), residualFloor()));
        }
        if (factor.getLeverages() != null && !Objects.equals(factor.getLeveragesForced(), true)) {
            add("most leverage", factor, Standouts.ofSquares(array(factor.getLeverages())));
        }
    }

    private void addSensors(SensorScores sensors) {
        List<SensorScore> worst = sensors.getWorst();
        double[] residuals =
                worst.stream().mapToDouble(SensorScore::getResidual).toArray();
        Standouts standouts = sensors.getResiduals() == null
                ? Standouts.ofLargest(residuals, sensors.getMedianResidual(), residualFloor())
                : Standouts.ofLengths(Numbers.doubles(sensors.getResiduals()), residualFloor())
                        .among(residuals);
        lines.add("worst sensors: "
                + standouts.describe(at -> RowLabels.joined(worst.get(at).getLabels())));
    }

    private void add(String finding, Factor factor, Standouts standouts) {
        lines.add(finding + " in " + factor.getMode() + ": " + standouts.describe(RowLabels.of(answer, factor)::get));
    }

    /** The core has the energy of all cells, since the factors are orthonormal. */
    private double residualFloor() {
        double cells = answer.getFactors().stream()
                .skip(1)
                .mapToDouble(factor -> factor.getShape().get(0))
                .reduce((double) RowLabels.sliceCount(answer), (a, b) -> a * b);
        double energy = Arrays.stream(Numbers.doubles(answer.getCore()))
                .map(value -> value * value)
                .sum();
        return ROUNDING * Math.sqrt(energy / cells);
    }

    private static double[] array(List<Double> scores) {
        return scores.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
