package io.tucket.cli.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.formats.output.AnswerWriter;
import io.tucket.formats.output.CsvTables;
import io.tucket.formats.output.TerminalTables;
import io.tucket.protocol.BadInput;
import java.io.IOException;

/** Prints a standing query's alerts on standard output as they come. Answers with nothing new print nothing. */
public final class AlertFeed implements AnswerWriter {
    private final AnswerWriter writer;
    private final Remarks remarks;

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
        if (answer.getAlerts() != null && !answer.getAlerts().isEmpty()) {
            writer.write(answer);
        }
        // A network with no slice yet is simply followed until it has some.
        if (answer.getFinal$() || answer.getStatus() != Status.EMPTY) {
            remarks.print(answer);
        }
    }
}
