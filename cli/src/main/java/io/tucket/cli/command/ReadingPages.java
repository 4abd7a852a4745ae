package io.tucket.cli.command;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Status;
import io.tucket.formats.output.AnswerWriter;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Records;
import io.tucket.protocol.RunnerFailure;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Fetches the readings of ranges of any length, a page at a time, since one answer holds only so many cells. */
final class ReadingPages {
    private static final int PAGE_CELLS = 1 << 20;
    /** In a network of few sensors, the times take more room than the cells. */
    private static final int PAGE_SLICES = 1 << 16;

    private final Function<Query, List<Answer>> ask;
    private final Query template;
    /** Each has a network and its slices. They are in order of network. */
    private final List<Answer> spans = new ArrayList<>();

    private final Map<String, Answer> samples = new LinkedHashMap<>();
    private final List<Answer> refusals = new ArrayList<>();

    /**
     * Finds the slices of each range, and reads the first. A network that cannot answer is left out with a warning.
     *
     * @param ask gives a query's answers
     * @param ranges queries of kind timeline, for networks or patterns
     * @param template a query of kind readings, which the pages follow in all but network and range
     * @throws BadInput with the cause, if there is nothing to read
     */
    ReadingPages(Function<Query, List<Answer>> ask, List<Query> ranges, Query template, Consumer<String> messages) {
        this.ask = ask;
        this.template = template;
        for (Query range : ranges) {
            range.setPoints(1);
            range.setWait("0s");
            ask.apply(range).stream()
                    .filter(answer -> answer.getAnswered() == null)
                    .forEach(this::plan);
        }
        if (spans.isEmpty()) {
            throw new BadInput(
                    refusals.isEmpty()
                            ? "no network matches " + Text.quote(ranges.get(0).getNetwork())
                            : cause(refusals.get(0)));
        }
        spans.sort(Comparator.comparing(Answer::getNetwork));
        refusals.forEach(refusal -> messages.accept("warning: left out, " + cause(refusal)));
        spans.stream()
                .filter(span -> span.getStatus() == Status.PARTIAL)
                .forEach(span -> messages.accept("warning: " + cause(span)));
    }

    private void plan(Answer span) {
        Answer first = span.getTimeline() == null ? span : page(span, span.getFromIndex(), span.getFromIndex() + 1);
        if (first.getReadings() != null) {
            spans.add(span);
            samples.putIfAbsent(span.getNetwork(), first);
        } else if (first.getStatus() == Status.FAILED || first.getStatus() == Status.BUSY) {
            throw new RunnerFailure(cause(first));
        } else {
            refusals.add(first);
        }
    }

    /** One slice of each network, which shows its modes and labels. */
    List<Answer> samples() {
        return samples.values().stream()
                .sorted(Comparator.comparing(Answer::getNetwork))
                .toList();
    }

    /** Writes the pages in order of network, range and time. Only the last is final. */
    void writeTo(AnswerWriter writer) throws IOException {
        for (int at = 0; at < spans.size(); at++) {
            Answer span = spans.get(at);
            long length = pageSlices(span.getNetwork());
            for (long from = span.getFromIndex(); from < span.getToIndex(); ) {
                long to = Math.min(from + length, span.getToIndex());
                Answer page = page(span, from, to);
                if (page.getReadings() != null) {
                    page.setFinal$(at == spans.size() - 1 && to == span.getToIndex());
                    writer.write(page);
                    from = to;
                } else if (page.getStatus() == Status.INVALID && to - from > 1) {
                    // One slice was answered, so the page is only too large for the job's heap or its limit on time.
                    length = (to - from) / 2;
                } else {
                    throw new RunnerFailure(cause(page));
                }
            }
        }
    }

    private long pageSlices(String network) {
        long cells = requireNonNull(samples.get(network)).getReadings().getLabels().stream()
                .mapToLong(List::size)
                .reduce(1, (a, b) -> a * b);
        return Math.max(1, Math.min(PAGE_SLICES, PAGE_CELLS / cells));
    }

    private Answer page(Answer span, long from, long to) {
        Query query = Records.copy(template);
        query.setId(span.getId());
        query.setNetwork(span.getNetwork());
        query.setFromIndex(from);
        query.setToIndex(to);
        query.setWait("0s");
        return ask.apply(query).get(0);
    }

    private static String cause(Answer answer) {
        return "network %s, range %s: %s"
                .formatted(Text.quote(answer.getNetwork()), Text.quote(answer.getId()), answer.getMessage());
    }
}
