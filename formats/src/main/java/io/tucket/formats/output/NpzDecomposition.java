package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Comparison;
import io.tucket.avro.CpComponent;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Move;
import io.tucket.avro.Reconstruction;
import io.tucket.avro.Scaling;
import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.avro.SliceRun;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.util.List;

/** Writes a decomposition and its findings into a NumPy archive, under names that start with the prefix. */
record NpzDecomposition(NpzArchive archive, String prefix, Answer answer) {
    void write() throws IOException {
        archive.numbers(prefix + "core", answer.getCore());
        archive.integers(prefix + "ranks", answer.getRanks());
        archive.texts(prefix + "modes", RowLabels.modes(answer));
        for (int mode = 0; mode < answer.getFactors().size(); mode++) {
            factor(answer.getFactors().get(mode), "_" + mode);
        }
        archive.numbers(prefix + "means", answer.getMeans());
        if (answer.getScaling() != null) {
            scaling(answer.getScaling());
        }
        if (answer.getRuns() != null) {
            archive.columns(RecordColumns.of(prefix + "run_", SliceRun.getClassSchema(), answer.getRuns()));
        }
        if (answer.getReconstruction() != null) {
            reconstruction(answer.getReconstruction());
        }
        if (answer.getSensors() != null) {
            sensors(answer.getSensors());
        }
        Comparison other = answer.getComparison();
        if (other != null) {
            archive.integers(prefix + "comparison_clusters", other.getClusters());
            archive.vector(prefix + "comparison_firmness", other.getFirmness());
        }
        if (answer.getCp() != null) {
            cp(answer.getCp().getComponents());
        }
    }

    private void factor(Factor factor, String suffix) throws IOException {
        archive.start(prefix + "factor" + suffix, "<f4", factor.getShape()).write(Numbers.bytes(factor.getValues()));
        archive.texts(
                prefix + "labels" + suffix,
                factor.getShape().get(0) == 0 ? factor.getLabels() : RowLabels.of(answer, factor));
        archive.vector(prefix + "strengths" + suffix, factor.getStrengths());
        archive.vector(prefix + "residuals" + suffix, factor.getResiduals());
        archive.vector(prefix + "leverages" + suffix, factor.getLeverages());
        archive.vector(prefix + "observed_shares" + suffix, factor.getObservedShares());
        archive.integers(prefix + "clusters" + suffix, factor.getClusters());
        archive.vector(prefix + "firmness" + suffix, factor.getFirmness());
        if (factor.getLeveragesForced() != null) {
            archive.flags(prefix + "forced_leverages" + suffix, List.of(), List.of(factor.getLeveragesForced()));
        }
        for (ModeComparison change : Comparisons.of(answer, factor)) {
            archive.vector(prefix + "angles" + suffix, change.getAngles());
            archive.longs(prefix + "forced_angles" + suffix, List.of(), new long[] {change.getForcedAngles()});
            archive.vector(prefix + "movement" + suffix, change.getMovement());
            archive.integers(prefix + "moved_most" + suffix, change.getMovedMost());
            archive.columns(RecordColumns.of(prefix + "move" + suffix + "_", Move.getClassSchema(), change.getMoves()));
        }
    }

    /** Both arrays broadcast against the cells, whether they have an entry for each feature or for each cell. */
    private void scaling(Scaling scaling) throws IOException {
        List<Integer> shape = scaling.getShape();
        archive.doubles(
                prefix + "offset",
                shape != null ? shape : List.of(scaling.getOffset().size()),
                scaling.getOffset());
        archive.doubles(
                prefix + "scale",
                shape != null ? shape : List.of(scaling.getScale().size()),
                scaling.getScale());
    }

    private void reconstruction(Reconstruction rebuilt) throws IOException {
        archive.numbers(prefix + "reconstruction", rebuilt.getValues());
        for (int mode = 0; mode < rebuilt.getLabels().size(); mode++) {
            archive.texts(
                    prefix + "reconstruction_labels_" + (mode + 1),
                    rebuilt.getLabels().get(mode));
        }
    }

    private void sensors(SensorScores sensors) throws IOException {
        archive.numbers(prefix + "sensor_residuals", sensors.getResiduals());
        archive.numbers(prefix + "sensor_observed_shares", sensors.getObservedShares());
        List<SensorScore> worst = sensors.getWorst();
        archive.texts(
                prefix + "worst_sensor_labels",
                List.of(worst.size(), answer.getFactors().size() - 1),
                worst.stream().flatMap(sensor -> sensor.getLabels().stream()).toList());
        archive.vector(
                prefix + "worst_sensor_residuals",
                worst.stream().map(SensorScore::getResidual).toList());
        archive.vector(
                prefix + "worst_sensor_observed_shares",
                worst.stream().map(SensorScore::getObservedShare).toList());
    }

    /** Each mode's vectors are the columns of one matrix, as TensorLy takes them. */
    private void cp(List<CpComponent> components) throws IOException {
        int count = components.size();
        archive.vector(
                prefix + "cp_weights",
                components.stream().map(CpComponent::getWeight).toList());
        archive.flags(
                prefix + "cp_cancels",
                List.of(count, count),
                new ComputedList<>(
                        count * count,
                        at -> components.get(at / count).getCancels().contains(at % count)));
        for (int mode = 0; count > 0 && mode < answer.getFactors().size(); mode++) {
            int place = mode;
            List<double[]> vectors = components.stream()
                    .map(component -> Numbers.doubles(component.getVectors().get(place)))
                    .toList();
            int rows = vectors.get(0).length;
            archive.doubles(
                    prefix + "cp_factor_" + mode,
                    List.of(rows, count),
                    new ComputedList<>(rows * count, at -> vectors.get(at % count)[at / count]));
        }
    }
}
