package io.tucket.formats.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes answers as labelled CSV tables. Labels are escaped so that a spreadsheet does not run them as formulas. */
public final class CsvTables {
    private static final String ID = "id";
    private static final String NETWORK = "network";
    private static final String MODE = "mode";
    private static final List<String> ANSWER_COLUMNS = List.of(CsvOutput.KIND, ID, NETWORK);
    /** The names that no feature's column may take in the table of all answers. */
    private static final List<String> RESERVED = List.of(CsvOutput.KIND, ID, NETWORK, CsvOutput.WARNINGS);

    private CsvTables() {}

    /**
     * Writes all answers as one table, which has as many components as the largest rank. If they are of several kinds,
     * it has the columns of each kind, and a first column that names a row's kind.
     */
    public static AnswerWriter together(OutputStream out) {
        List<Answer> answers = new ArrayList<>();
        return new AnswerWriter() {
            @Override
            public void write(Answer answer) {
                if (AnswerWriter.holdsArrays(answer)) {
                    answers.add(answer);
                }
            }

            @Override
            public void close() throws IOException {
                CsvOutput table = new CsvOutput(out, columns(answers));
                for (Answer answer : answers) {
                    table.warn(answer.getWarnings());
                    add(table, answer);
                }
            }
        };
    }

    private static Stream<String> columns(List<Answer> answers) {
        List<String> kinds = answers.stream().map(CsvTables::kind).distinct().toList();
        List<String> columns = new ArrayList<>(kinds.size() > 1 ? ANSWER_COLUMNS : List.of(ID, NETWORK));
        List<Factor> factors =
                answers.stream().flatMap(answer -> answer.getFactors().stream()).toList();
        if (!factors.isEmpty() || answers.isEmpty()) {
            columns.addAll(List.of(MODE, "label"));
            FactorRows.valueColumns(factors).forEach(columns::add);
        }
        for (Answer answer : answers) {
            if (answer.getSensors() != null) {
                columns.addAll(new SensorRows(answer, true).columns());
            }
            if (answer.getReadings() != null) {
                columns.addAll(new ReadingRows(answer, RESERVED).columns());
            }
            if (answer.getAlerts() != null) {
                columns.addAll(AlertRows.COLUMNS);
            }
        }
        if (answers.stream().anyMatch(answer -> !answer.getWarnings().isEmpty())) {
            columns.add(CsvOutput.WARNINGS);
        }
        return columns.stream();
    }

    private static String kind(Answer answer) {
        return answer.getReadings() != null ? "readings" : answer.getAlerts() != null ? "alerts" : "decompose";
    }

    private static void add(CsvOutput table, Answer answer) throws IOException {
        for (Factor factor : answer.getFactors()) {
            table.add(constants(answer, factor.getMode()), new FactorRows(answer, factor, "label"));
        }
        // With one mode besides time, the sensors are that mode's rows.
        if (answer.getSensors() != null && answer.getFactors().size() > 2) {
            SensorRows sensors = new SensorRows(answer, true);
            table.add(constants(answer, RowLabels.joined(sensors.modes())), sensors);
        }
        if (answer.getReadings() != null) {
            table.add(constants(answer, ""), new ReadingRows(answer, RESERVED));
        }
        if (answer.getAlerts() != null) {
            table.add(constants(answer, ""), new AlertRows(answer.getAlerts()));
        }
    }

    private static Map<String, String> constants(Answer answer, String mode) {
        return Map.of(CsvOutput.KIND, kind(answer), ID, answer.getId(), NETWORK, answer.getNetwork(), MODE, mode);
    }

    /** Writes the header now, and each answer's alerts as they come. */
    public static AnswerWriter alertsAtOnce(OutputStream out) throws IOException {
        CsvOutput table = new CsvOutput(out, Stream.concat(Stream.of(ID, NETWORK), AlertRows.COLUMNS.stream()));
        return answer -> add(table, answer);
    }

    /**
     * Writes pages of readings as they come, as one table that the reader can read again.
     *
     * @param samples one answer of each network that will be written, from which the columns are known
     */
    public static AnswerWriter readingPages(OutputStream out, List<Answer> samples) throws IOException {
        List<String> first = samples.size() > 1 ? List.of(NETWORK) : List.of();
        CsvOutput table = new CsvOutput(
                out,
                Stream.concat(
                        first.stream(),
                        samples.stream().flatMap(sample -> new ReadingRows(sample, first).columns().stream())));
        return page -> table.add(Map.of(NETWORK, page.getNetwork()), new ReadingRows(page, first));
    }

    /** Writes a folder for each answer, with a table for each mode, for the core, and for whatever else it holds. */
    public static AnswerWriter inFolder(Path folder) {
        AnswerNames names = new AnswerNames();
        return answer -> {
            if (AnswerWriter.holdsArrays(answer)) {
                writeFolder(answer, Files.createDirectories(folder.resolve(names.next(answer))));
            }
        };
    }

    private static void writeFolder(Answer answer, Path folder) throws IOException {
        for (int mode = 0; mode < answer.getFactors().size(); mode++) {
            Factor factor = answer.getFactors().get(mode);
            CsvOutput.write(
                    folder.resolve(mode + "-" + AnswerNames.safe(factor.getMode()) + ".csv"),
                    new FactorRows(answer, factor, factor.getMode()));
        }
        if (answer.getCore() != null) {
            try (CsvWriter csv = CsvWriter.builder().build(folder.resolve("core.csv"))) {
                core(csv, answer);
            }
        }
        if (answer.getSensors() != null) {
            CsvOutput.write(folder.resolve("sensors.csv"), new SensorRows(answer, false));
        }
        if (answer.getReadings() != null) {
            CsvOutput.write(folder.resolve("readings.csv"), new ReadingRows(answer, List.of()));
        }
        if (answer.getAlerts() != null) {
            try (OutputStream out = Files.newOutputStream(folder.resolve("alerts.csv"))) {
                alertsAtOnce(out).write(answer);
            }
        }
        if (!answer.getWarnings().isEmpty()) {
            try (CsvWriter csv = CsvWriter.builder().build(folder.resolve("warnings.csv"))) {
                csv.writeRecord("warning");
                answer.getWarnings().forEach(warning -> csv.writeRecord(CsvCells.text(warning)));
            }
        }
    }

    private static void core(CsvWriter csv, Answer answer) {
        csv.writeRecord(Stream.concat(
                        answer.getFactors().stream().map(factor -> CsvCells.text(factor.getMode())), Stream.of("value"))
                .toList());
        List<Integer> shape = answer.getCore().getShape();
        double[] values = Numbers.doubles(answer.getCore());
        for (int cell = 0; cell < values.length; cell++) {
            Deque<String> row = new ArrayDeque<>(List.of(String.valueOf(values[cell])));
            int rest = cell;
            for (int mode = shape.size() - 1; mode >= 0; mode--) {
                row.addFirst(String.valueOf(rest % shape.get(mode) + 1));
                rest /= shape.get(mode);
            }
            csv.writeRecord(row);
        }
    }
}
