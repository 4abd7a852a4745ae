package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.SensorScore;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes a folder of CSV tables for each answer. Together they hold all that the answer holds. */
final class CsvFolders implements AnswerWriter {
    private static final String PERIODS = "periods.csv";

    private final Path root;
    private final AnswerNames names = new AnswerNames();
    private final List<ColumnRows> periods = new ArrayList<>();

    CsvFolders(Path root) {
        this.root = root;
        names.next(PERIODS);
    }

    @Override
    public void write(Answer answer) throws IOException {
        if (!AnswerContents.isWritten(answer)) {
            return;
        }
        String name = names.next(answer);
        Path folder = Files.createDirectories(root.resolve(name));
        ColumnRows summary = CsvTables.summary(answer, "");
        CsvOutput.write(folder.resolve("answer.csv"), summary);
        if (answer.getSequence() != null) {
            periods.add(new ColumnRows().with("folder", List.of(name)).with(summary));
        }
        if (answer.getCore() != null) {
            writeDecomposition(answer, folder);
        }
        for (Map.Entry<String, ColumnRows> table :
                FurtherTables.of(answer, List.of()).entrySet()) {
            CsvOutput.write(folder.resolve(table.getKey() + ".csv"), table.getValue());
        }
        if (answer.getReadings() != null) {
            CsvOutput.write(folder.resolve("readings.csv"), new ReadingRows(answer, List.of()));
        }
        if (answer.getAlerts() != null) {
            try (OutputStream out = Files.newOutputStream(folder.resolve("alerts.csv"))) {
                CsvTables.alertsAtOnce(out).write(answer);
            }
        }
        writeIfAny(folder.resolve("warnings.csv"), new ColumnRows().with("warning", answer.getWarnings()));
        writeIfAny(folder.resolve("stats.csv"), new ColumnRows().with(RecordColumns.stats(answer)));
    }

    private static void writeDecomposition(Answer answer, Path folder) throws IOException {
        for (int mode = 0; mode < answer.getFactors().size(); mode++) {
            FactorRows rows = new FactorRows(answer, mode);
            String label = rows.factor().getMode();
            String file = mode + "-" + AnswerNames.safe(label) + ".csv";
            CsvOutput.write(folder.resolve(file), rows.labelled(label, rows.componentsAndFindings()));
            writeIfAny(folder.resolve("comparison-" + file), rows.labelled(label, rows.comparison()));
            writeIfAny(folder.resolve("cp-" + file), rows.labelled(label, rows.cp()));
            writeIfAny(folder.resolve("scaling.csv"), rows.labelled(label, rows.scaling()));
        }
        CsvOutput.write(folder.resolve("core.csv"), core(answer));
        CsvOutput.write(folder.resolve("strengths.csv"), strengths(answer));
        if (answer.getSensors() != null) {
            CsvOutput.write(folder.resolve("sensors.csv"), new SensorRows(answer, false));
            CsvOutput.write(folder.resolve("worst-sensors.csv"), worstSensors(answer));
        }
    }

    private static ColumnRows core(Answer answer) {
        double[] values = Numbers.doubles(answer.getCore());
        return CellRows.of(
                answer.getFactors().stream().map(Factor::getMode).toList(),
                answer.getCore().getShape().stream()
                        .<List<String>>map(rank -> new ComputedList<>(rank, k -> String.valueOf(k + 1)))
                        .toList(),
                new ColumnRows().with("value", new ComputedList<>(values.length, cell -> values[cell])),
                List.of());
    }

    private static ColumnRows strengths(Answer answer) {
        List<String> modes = new ArrayList<>();
        List<Integer> components = new ArrayList<>();
        List<Double> strengths = new ArrayList<>();
        for (Factor factor : answer.getFactors()) {
            for (int k = 0; k < factor.getStrengths().size(); k++) {
                modes.add(factor.getMode());
                components.add(k + 1);
                strengths.add(factor.getStrengths().get(k));
            }
        }
        return new ColumnRows()
                .with("mode", modes)
                .with("component", components)
                .with("strength", strengths);
    }

    private static ColumnRows worstSensors(Answer answer) {
        List<SensorScore> worst = answer.getSensors().getWorst();
        ColumnRows scores = new ColumnRows()
                .with("residual", worst.stream().map(SensorScore::getResidual).toList())
                .with(
                        "observed_share",
                        worst.stream().map(SensorScore::getObservedShare).toList());
        ColumnNames names = new ColumnNames(scores.columns());
        ColumnRows rows = new ColumnRows();
        List<String> modes = RowLabels.modes(answer);
        for (int mode = 0; mode < modes.size(); mode++) {
            int place = mode;
            rows.with(
                    names.next(modes.get(mode)),
                    worst.stream().map(sensor -> sensor.getLabels().get(place)).toList());
        }
        return rows.with(scores);
    }

    private static void writeIfAny(Path file, ColumnRows rows) throws IOException {
        if (rows.size() > 0) {
            CsvOutput.write(file, rows);
        }
    }

    @Override
    public void close() throws IOException {
        if (periods.isEmpty()) {
            return;
        }
        try (OutputStream out = Files.newOutputStream(root.resolve(PERIODS))) {
            CsvOutput table = new CsvOutput(out, periods.stream().flatMap(period -> period.columns().stream()));
            for (ColumnRows period : periods) {
                table.add(Map.of(), period);
            }
        }
    }
}
