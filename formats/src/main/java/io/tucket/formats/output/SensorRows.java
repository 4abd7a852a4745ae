package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The scores of an answer's sensors. A very wide slice has only those of its worst sensors.
 *
 * @param joined whether a sensor's labels share one column, as they do in the table of all factors
 */
record SensorRows(Answer answer, boolean joined) implements CsvRows {
    private static final List<String> SCORES = List.of("residual", "observed_share");

    @Override
    public List<String> columns() {
        ColumnNames names = new ColumnNames(SCORES);
        return Stream.concat(
                        joined
                                ? Stream.of("label")
                                : RowLabels.modes(answer).stream().map(names::next),
                        SCORES.stream())
                .toList();
    }

    @Override
    public void forEach(Consumer<List<String>> out) {
        SensorScores sensors = answer.getSensors();
        if (sensors.getResiduals() == null || sensors.getObservedShares() == null) {
            for (SensorScore sensor : sensors.getWorst()) {
                out.accept(row(sensor.getLabels(), sensor.getResidual(), sensor.getObservedShare()));
            }
            return;
        }
        List<List<String>> labels = RowLabels.ofSlice(answer);
        double[] residuals = Numbers.doubles(sensors.getResiduals());
        double[] shares = Numbers.doubles(sensors.getObservedShares());
        for (int cell = 0; cell < residuals.length; cell++) {
            // As floats, numbers that came as floats print with no spurious digits.
            out.accept(row(RowLabels.ofCell(labels, cell), (float) residuals[cell], (float) shares[cell]));
        }
    }

    private List<String> row(List<String> labels, Number residual, Number observedShare) {
        List<String> cells = new ArrayList<>();
        (joined ? List.of(RowLabels.joined(labels)) : labels).forEach(label -> cells.add(CsvCells.text(label)));
        cells.add(CsvCells.score(residual));
        cells.add(CsvCells.score(observedShare));
        return cells;
    }
}
