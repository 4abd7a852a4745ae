package io.tucket.cli.output;

import io.tucket.avro.Alert;
import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.formats.output.AnswerWriter;
import io.tucket.formats.output.CsvTables;
import io.tucket.formats.output.TerminalTables;
import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Prints a standing query's alerts on standard output as they come. Answers with nothing new print nothing. */
public final class AlertFeed implements AnswerWriter {
    private static final int REMEMBERED = 100_000;

    private final AnswerWriter writer;
    private final Remarks remarks;
    /** The latest alerts that were printed. After a revision, an answer gives those from the first change on again. */
    private final Set<List<Object>> printed = new LinkedHashSet<>();

    public AlertFeed(OutputFormat format, Printer printer) throws IOException {
        remarks = new Remarks(printer);
        writer = switch (format) {
            case JSONL -> AnswerWriter.jsonLines(printer.out());
            case TABLE -> TerminalTables.alertsAtOnce(printer.out());
            case CSV -> CsvTables.alertsAtOnce(printer.out());
            case AVRO, NPZ -> throw new BadInput("--follow prints table, jsonl or csv");
        };
    }

    @Override
    public void write(Answer answer) throws IOException {
        if (answer.getAlerts() != null) {
            answer.setAlerts(answer.getAlerts().stream()
                    .filter(alert -> isNew(answer.getNetwork(), alert))
                    .toList());
        }
        if (answer.getAlerts() != null && !answer.getAlerts().isEmpty()) {
            writer.write(answer);
        }
        // A network with no slice yet is simply followed until it has some.
        if (answer.getFinal$() || answer.getStatus() != Status.EMPTY) {
            remarks.print(answer);
        }
    }

    private boolean isNew(String network, Alert alert) {
        if (printed.size() >= REMEMBERED) {
            printed.remove(printed.iterator().next());
        }
        return printed.add(List.of(
                network,
                alert.getType(),
                alert.getLabels(),
                alert.getRaised() == null ? alert.getRaisedIndex() : alert.getRaised()));
    }
}
