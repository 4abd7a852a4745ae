package io.tucket.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Alert;
import io.tucket.avro.Answer;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows readings and alerts as aligned text, for a person to read. */
public final class TerminalTables {
    private static final List<String> ALERT_COLUMNS =
            List.of("type", "sensor", "from", "to", "reading", "expected", "score");
    private static final int READ_DIGITS = 7;
    private static final int ESTIMATED_DIGITS = 4;

    private TerminalTables() {}

    /** A table of the alerts, or a line that says there are none. */
    public static String alerts(List<Alert> alerts) {
        TextTable table = new TextTable(ALERT_COLUMNS.toArray(String[]::new));
        alerts.forEach(alert -> table.add(cells(alert).toArray()));
        return alerts.isEmpty() ? "no alerts\n" : table.toString();
    }

    private static Stream<Object> cells(Alert alert) {
        return Stream.of(
                AlertRows.type(alert),
                RowLabels.joined(alert.getLabels()),
                requireNonNullElse(alert.getFrom(), alert.getFromIndex()),
                alert.getOngoing() ? "ongoing" : requireNonNullElse(alert.getTo(), alert.getToIndex()),
                rounded(alert.getValue(), READ_DIGITS),
                rounded(alert.getExpected(), ESTIMATED_DIGITS),
                String.format(Locale.ROOT, "%.1f", alert.getScore()));
    }

    /** Writes each answer's alerts as they come, with their network. The header comes with the first alert. */
    public static AnswerWriter alertsAtOnce(OutputStream out) {
        TextTable table = new TextTable(
                Stream.concat(Stream.of("network"), ALERT_COLUMNS.stream()).toArray(String[]::new));
        return answer -> {
            if (answer.getAlerts() != null && !answer.getAlerts().isEmpty()) {
                answer.getAlerts()
                        .forEach(alert -> table.add(Stream.concat(Stream.of(answer.getNetwork()), cells(alert))
                                .toArray()));
                print(table.take(), out);
            }
        };
    }

    /** A table of the answer's readings, in which a star marks a value that was filled. */
    static String readings(Answer answer) {
        TextTable table = new TextTable(
                Stream.concat(ReadingRows.keyColumns(answer).stream(), ReadingRows.features(answer).stream())
                        .toArray(String[]::new));
        boolean[] anyFilled = {false};
        ReadingRows.visit(answer, (time, station, values, filled) -> {
            List<String> cells = new ArrayList<>(List.of(time));
            cells.addAll(station);
            for (int feature = 0; feature < values.length; feature++) {
                anyFilled[0] |= filled[feature];
                cells.add(
                        filled[feature]
                                ? rounded(values[feature], ESTIMATED_DIGITS) + "*"
                                : rounded(values[feature], READ_DIGITS));
            }
            table.add(cells.toArray());
        });
        return table + (anyFilled[0] ? "* filled\n" : "");
    }

    /** Writes a table for each page as it comes. With {@code several} networks, each table has its network's name. */
    public static AnswerWriter readingPages(OutputStream out, boolean several) {
        return page -> print((several ? TextTable.printable(page.getNetwork()) + ":\n" : "") + readings(page), out);
    }

    /** The number at this many significant digits, though never with fewer than its whole part has. */
    static String rounded(@Nullable Double number, int digits) {
        if (number == null || number.isNaN()) {
            return "-";
        }
        double size = Math.abs(number);
        if (size >= 1e15 || (size > 0 && size < 1e-6)) {
            return String.format(Locale.ROOT, "%.3g", number);
        }
        int whole = Long.toString((long) size).length();
        return BigDecimal.valueOf(number)
                .round(new MathContext(Math.max(digits, whole)))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static void print(String text, OutputStream out) throws IOException {
        out.write(text.getBytes(UTF_8));
        out.flush();
    }
}
