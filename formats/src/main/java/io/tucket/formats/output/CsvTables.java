package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.formats.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes answers as labelled CSV tables. Labels are escaped so that a spreadsheet does not run them as formulas. */
public final class CsvTables {
    private static final String ID = "id";
    private static final String NETWORK = "network";

    private CsvTables() {}

    /** Writes all answers as one table, which has the columns of each kind of row among them. */
    public static AnswerWriter together(OutputStream out) {
        return new SingleCsvTable(out);
    }

    /** Writes the header now, and each answer's alerts as they come. */
    public static AnswerWriter alertsAtOnce(OutputStream out) throws IOException {
        CsvOutput table = new CsvOutput(out, Stream.concat(Stream.of(ID, NETWORK), AlertRows.COLUMNS.stream()));
        return answer -> table.add(
                Map.of(ID, answer.getId(), NETWORK, answer.getNetwork()),
                new AlertRows(requireNonNullElse(answer.getAlerts(), List.of())));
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
        return new CsvFolders(folder);
    }

    /** One row with the answer's single values, its ranks and its modes' names. */
    static ColumnRows summary(Answer answer, String prefix) {
        ColumnRows row = new ColumnRows();
        RecordColumns.summary(answer).forEach(column -> row.with(prefix + column.name(), column.values()));
        if (answer.getRanks() != null) {
            row.with(prefix + "ranks", List.of(Json.text(answer.getRanks())));
        }
        if (answer.getModes() != null) {
            row.with(prefix + "modes", List.of(Json.text(answer.getModes())));
        }
        return row;
    }
}
