package io.tucket.formats.output;

import io.tucket.avro.Answer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes all answers as one CSV table. A plain decomposition has only its factors' rows there, because programs take
 * each row for one. So the table has no place for the core and the strengths.
 */
final class SingleCsvTable implements AnswerWriter {
    private static final String KIND = "kind";
    private static final String ID = "id";
    private static final String NETWORK = "network";
    private static final String MODE = "mode";
    private static final String LABEL = "label";
    private static final String SEQUENCE = "sequence";
    private static final String PERIOD = "period";
    /** In an answer's first row only. A row of their own would pass for data. */
    private static final String WARNINGS = "warnings";

    private static final String SUMMARY = "answer_";
    /** The names that no mode's or feature's column may take. */
    private static final List<String> RESERVED = List.of(KIND, ID, NETWORK, MODE, SEQUENCE, PERIOD, WARNINGS);

    /** Rows of one kind. {@code mode} is empty unless they are those of a factor or of the sensors. */
    private record Block(String kind, String mode, CsvRows rows) {}

    private final OutputStream out;
    private final List<Answer> answers = new ArrayList<>();

    SingleCsvTable(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(Answer answer) {
        if (AnswerContents.isWritten(answer)) {
            answers.add(answer);
        }
    }

    @Override
    public void close() throws IOException {
        CsvOutput table = new CsvOutput(out, columns());
        for (Answer answer : answers) {
            table.startNextRowWith(firstCells(answer));
            for (Block block : blocks(answer)) {
                table.add(constants(answer, block), block.rows());
            }
        }
    }

    /** The columns of release 1 keep their places, and later ones follow. */
    private Stream<String> columns() {
        Set<String> used = new LinkedHashSet<>();
        Set<String> kinds = new LinkedHashSet<>();
        for (Block block :
                answers.stream().flatMap(answer -> blocks(answer).stream()).toList()) {
            used.addAll(block.rows().columns());
            kinds.add(block.kind());
        }
        boolean mixed = Stream.of("decompose", "readings", "alerts")
                        .filter(kinds::contains)
                        .count()
                > 1;
        List<String> columns = new ArrayList<>(mixed ? List.of(KIND, ID, NETWORK) : List.of(ID, NETWORK));
        if (kinds.contains("decompose") || kinds.isEmpty()) {
            columns.addAll(List.of(MODE, LABEL));
            IntStream.iterate(1, k -> used.contains("component_" + k), k -> k + 1)
                    .forEach(k -> columns.add("component_" + k));
            FactorRows.FIRST_FINDINGS.stream().filter(used::contains).forEach(columns::add);
        }
        columns.addAll(used);
        if (kinds.size() > 1) {
            columns.add(KIND);
        }
        if (answers.stream().anyMatch(answer -> answer.getSequence() != null)) {
            columns.addAll(List.of(SEQUENCE, PERIOD));
        }
        answers.forEach(answer -> columns.addAll(firstCells(answer).columns()));
        return columns.stream();
    }

    private static List<Block> blocks(Answer answer) {
        List<Block> blocks = new ArrayList<>();
        for (int mode = 0; mode < answer.getFactors().size(); mode++) {
            FactorRows rows = new FactorRows(answer, mode);
            ColumnRows columns = rows.componentsAndFindings()
                    .with(rows.comparison())
                    .with(rows.cp())
                    .with(rows.scaling());
            blocks.add(new Block("decompose", rows.factor().getMode(), rows.labelled(LABEL, columns)));
        }
        // With one mode besides time, the sensors are that mode's rows.
        if (answer.getSensors() != null && answer.getFactors().size() > 2) {
            blocks.add(new Block("decompose", RowLabels.joined(RowLabels.modes(answer)), new SensorRows(answer, true)));
        }
        FurtherTables.of(answer, RESERVED).forEach((name, rows) -> blocks.add(new Block(name, "", rows)));
        if (answer.getReadings() != null) {
            blocks.add(new Block("readings", "", new ReadingRows(answer, RESERVED)));
        }
        if (answer.getAlerts() != null) {
            blocks.add(new Block("alerts", "", new AlertRows(answer.getAlerts())));
        }
        return blocks;
    }

    private static ColumnRows firstCells(Answer answer) {
        ColumnRows cells = answer.getCore() == null
                ? new ColumnRows()
                : CsvTables.summary(answer, SUMMARY)
                        .without(List.of(SUMMARY + ID, SUMMARY + NETWORK, SUMMARY + SEQUENCE));
        return answer.getWarnings().isEmpty()
                ? cells
                : cells.with(WARNINGS, List.of(String.join(" | ", answer.getWarnings())));
    }

    private static Map<String, String> constants(Answer answer, Block block) {
        Map<String, String> cells = new HashMap<>(
                Map.of(KIND, block.kind(), ID, answer.getId(), NETWORK, answer.getNetwork(), MODE, block.mode()));
        if (answer.getSequence() != null) {
            cells.put(SEQUENCE, answer.getSequence().toString());
            cells.put(PERIOD, RowLabels.start(answer));
        }
        return cells;
    }
}
