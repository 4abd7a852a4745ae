package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Comparison;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts a decomposition's findings in words. */
final class FindingLines {
    private static final int MEMBERS_SHOWN = 12;
    /** A residual or a movement below this share of a typical cell or row comes from rounding. */
    private static final double ROUNDING = 1e-4;

    private final Answer answer;
    private final List<String> lines = new ArrayList<>();

    private FindingLines(Answer answer) {
        this.answer = answer;
    }

    static List<String> of(Answer answer) {
        FindingLines findings = new FindingLines(answer);
        for (Factor factor : answer.getFactors()) {
            findings.addClusters(factor);
            findings.addScores(factor);
        }
        // With one mode besides time, the sensors are that mode's rows.
        if (answer.getSensors() != null && answer.getFactors().size() > 2) {
            findings.addSensors(answer.getSensors());
        }
        findings.changes().forEach(findings::addMovement);
        return findings.lines;
    }

    private void addClusters(Factor factor) {
        List<Integer> clusters = requireNonNullElse(factor.getClusters(), List.of());
        for (int cluster : new TreeSet<>(clusters).tailSet(0)) {
            lines.add("cluster " + cluster + ": " + members(factor, cluster));
        }
        if (clusters.contains(-1)) {
            lines.add("no data: " + members(factor, -1));
        }
    }

    private String members(Factor factor, int cluster) {
        List<String> members = IntStream.range(0, factor.getClusters().size())
                .filter(row -> factor.getClusters().get(row) == cluster)
                .mapToObj(row -> RowLabels.of(answer, factor, row))
                .toList();
        return members.stream().limit(MEMBERS_SHOWN).collect(Collectors.joining(", "))
                + (members.size() > MEMBERS_SHOWN ? " and " + (members.size() - MEMBERS_SHOWN) + " more" : "");
    }

    private void addScores(Factor factor) {
        if (factor.getResiduals() != null) {
            add("worst fit", factor, Standouts.ofLengths(array(factor.getResiduals()), residualFloor()));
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

    private void addMovement(ModeComparison mode) {
        double[] movement = array(mode.getMovement());
        // The squared lengths of a mode's weighted rows sum to one.
        double floor = ROUNDING / Math.sqrt(movement.length);
        answer.getFactors().stream()
                .filter(factor -> factor.getMode().equals(mode.getMode()))
                .forEach(factor -> add("moved most", factor, Standouts.ofLengths(movement, floor)));
    }

    private void add(String finding, Factor factor, Standouts standouts) {
        lines.add(finding + " in " + factor.getMode() + ": "
                + standouts.describe(row -> RowLabels.of(answer, factor, row)));
    }

    /** The core has the energy of all cells, since the factors are orthonormal. */
    private double residualFloor() {
        double cells = answer.getFactors().stream()
                .skip(1)
                .mapToDouble(factor -> factor.getShape().get(0))
                .reduce((double) (answer.getToIndex() - answer.getFromIndex()), (a, b) -> a * b);
        double energy = Arrays.stream(Numbers.doubles(answer.getCore()))
                .map(value -> value * value)
                .sum();
        return ROUNDING * Math.sqrt(energy / cells);
    }

    /**
     * The comparison of each mode. A range that is compared with itself gets none, since it differs only by rounding.
     */
    private List<ModeComparison> changes() {
        Comparison other = answer.getComparison();
        boolean none = other == null
                || (Objects.equals(other.getFromIndex(), answer.getFromIndex())
                        && Objects.equals(other.getToIndex(), answer.getToIndex()));
        return none ? List.of() : other.getModes();
    }

    private static double[] array(List<Double> scores) {
        return scores.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
