package io.tucket.cli.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.formats.output.TextTable;
import io.tucket.protocol.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Prints answers' statuses and warnings as messages, for outputs in which they would be missed. */
final class Remarks {
    private final Printer printer;
    /** By query and network. A standing query's answers would otherwise repeat their warnings. */
    private final Map<List<String>, List<String>> lastWarnings = new HashMap<>();

    Remarks(Printer printer) {
        this.printer = printer;
    }

    void print(Answer answer) {
        String query = "query " + Text.quote(answer.getId()) + period(answer);
        if (answer.getStatus() != Status.OK) {
            printer.say(TextTable.printable(query + " is " + answer.getStatus() + ": " + answer.getMessage()));
        }
        List<String> before = lastWarnings.put(List.of(answer.getId(), answer.getNetwork()), answer.getWarnings());
        answer.getWarnings().stream()
                .filter(warning -> before == null || !before.contains(warning))
                .forEach(warning -> printer.say(TextTable.printable(
                        "warning: " + query + " of network " + Text.quote(answer.getNetwork()) + ": " + warning)));
    }

    /** Tells apart the answers that one query gives for one network. A stream of alerts counts as one answer. */
    private static String period(Answer answer) {
        if (answer.getSequence() == null || answer.getFromIndex() == null || answer.getAlerts() != null) {
            return "";
        }
        return " from " + (answer.getFrom() != null ? answer.getFrom() : "slice " + answer.getFromIndex());
    }
}
