package io.tucket.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.NetworkStatus;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a table with a line for each answer, and then each answer's warnings, findings, readings or alerts. The clusters of periods come last, as one table. */
public final class SummaryWriter implements AnswerWriter {
    private final OutputStream out;
    private final TextTable table =
            new TextTable("id", "network", "status", "from", "to", "slices", "ranks", "error", "observed");
    private final List<String> findings = new ArrayList<>();
    /** Each with its title. */
    private final List<Map.Entry<String, ClusterHistory>> histories = new ArrayList<>();
    /** By id and network: the history that the next period joins. */
    private final Map<List<String>, ClusterHistory> open = new HashMap<>();

    public SummaryWriter(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(Answer answer) throws IOException {
        boolean ranged = answer.getFromIndex() != null && answer.getToIndex() != null;
        table.add(
                answer.getId(),
                answer.getNetwork(),
                answer.getStatus(),
                answer.getFrom() != null ? answer.getFrom() : answer.getFromIndex(),
                answer.getTo() != null ? answer.getTo() : answer.getToIndex(),
                ranged ? RowLabels.sliceCount(answer) : null,
                answer.getRanks() == null
                        ? null
                        : answer.getRanks().stream().map(String::valueOf).collect(Collectors.joining(",")),
                answer.getRelativeError() == null
                        ? null
                        : String.format(Locale.ROOT, "%.3f", answer.getRelativeError()),
                answer.getObservedShare() == null
                        ? null
                        : String.format(Locale.ROOT, "%.1f%%", 100 * answer.getObservedShare()));
        String name = AnswerNames.idOrDefault(answer);
        String title = name + ", " + answer.getNetwork();
        if (AnswerContents.isPeriod(answer)) {
            history(answer, title).add(answer);
            title += ", " + RowLabels.start(answer);
        } else if (answer.getFinal$()) {
            // Only the answers to a pattern share their id, and none of them is final.
            title = name;
        }
        findings.addAll(section(title, findings(answer)));
    }

    /** Two queries may have one id, so each first period starts a history. */
    private ClusterHistory history(Answer period, String title) {
        List<String> key = List.of(period.getId(), period.getNetwork());
        ClusterHistory history = open.get(key);
        if (history == null || period.getSequence() == 0) {
            history = new ClusterHistory();
            open.put(key, history);
            histories.add(Map.entry(title + ", clusters by period", history));
        }
        return history;
    }

    private static List<String> section(String title, List<String> lines) {
        return lines.isEmpty()
                ? List.of()
                : Stream.concat(Stream.of("", title + ":"), lines.stream().map(line -> "  " + line))
                        .toList();
    }

    private static List<String> findings(Answer answer) {
        List<String> lines = new ArrayList<>();
        Optional.ofNullable(answer.getMessage()).ifPresent(lines::add);
        answer.getWarnings().forEach(warning -> lines.add("warning: " + warning));
        if (requireNonNullElse(answer.getRevision(), 0L) > 0) {
            lines.add("revision " + answer.getRevision());
        }
        for (NetworkStatus network : requireNonNullElse(answer.getNetworks(), List.<NetworkStatus>of())) {
            lines.add("%s: %s slices of %s, %s bytes"
                    .formatted(
                            network.getNetwork(),
                            network.getSlices(),
                            Limits.text(Numbers.ints(network.getShape())),
                            network.getBytes()));
            network.getWarnings().forEach(warning -> lines.add("warning: " + warning));
        }
        lines.addAll(FindingLines.of(answer));
        if (answer.getReadings() != null) {
            TerminalTables.readings(answer).lines().forEach(lines::add);
        }
        if (answer.getAlerts() != null) {
            TerminalTables.alerts(answer.getAlerts()).lines().forEach(lines::add);
        }
        return lines;
    }

    @Override
    public void close() throws IOException {
        out.write((table
                        + Stream.concat(
                                        findings.stream(),
                                        histories.stream()
                                                .flatMap(each ->
                                                        section(
                                                                each.getKey(),
                                                                each.getValue().lines())
                                                                .stream()))
                                .map(line -> TextTable.printable(line) + "\n")
                                .collect(Collectors.joining()))
                .getBytes(UTF_8));
        out.flush();
    }
}
