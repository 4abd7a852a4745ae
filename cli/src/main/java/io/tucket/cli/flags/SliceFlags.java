package io.tucket.cli.flags;

import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Durations;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose the slices of queries. */
final class SliceFlags {
    private static final String COUNT = "\\d{1,18}";
    /** A union's text is its id, and may be longer than an id can be. */
    private static final int ID_CHARS = 200;

    @Option(
            names = "--range",
            paramLabel = "FROM..TO",
            description = "A half-open range of times or indices; either end may be left out. Repeatable."
                    + " The flags below apply to each range, or with none to the whole history.")
    List<String> ranges = new ArrayList<>();

    @Option(
            names = "--ranges",
            paramLabel = "A..B,C..D",
            description = "Several ranges that are decomposed together, as one. Repeatable.")
    List<String> unions = new ArrayList<>();

    @Option(
            names = "--last",
            paramLabel = "30d|N",
            description = "In place of --range: the newest slices, by a duration or a count.")
    @Nullable
    String last;

    @Mixin
    CalendarFlags calendar = new CalendarFlags();

    @Option(
            names = "--each",
            paramLabel = "1mo|N",
            description = "Answer for each period of the range, or for each so many slices.")
    @Nullable
    String each;

    boolean namesRange() {
        return !ranges.isEmpty() || !unions.isEmpty() || last != null;
    }

    /** The given flags that ask for something other than one unbroken range. */
    List<String> givenForDecompositions() {
        return new GivenFlags()
                .add("--ranges", !unions.isEmpty())
                .addAll(calendar.given())
                .add("--each", each != null)
                .names();
    }

    void check() {
        if (last != null && !(ranges.isEmpty() && unions.isEmpty())) {
            throw new BadInput("--last is a range of its own, so give it without --range and --ranges");
        }
        if (ranges.stream().anyMatch(range -> range.matches(".*\\.\\..*,.*\\.\\..*"))) {
            throw new BadInput("--range takes one range; repeat it for an answer each, or give several with --ranges");
        }
        requireLength("--last", last, "30d");
        requireLength("--each", each, "1mo");
        List<Query> unused = queries("", QueryKind.DECOMPOSE);
    }

    private static void requireLength(String flag, @Nullable String text, String example) {
        try {
            if (text != null && !text.matches(COUNT)) {
                Durations.parse(text);
            }
        } catch (BadInput e) {
            throw new BadInput(
                    flag + " takes a duration such as " + example + " or a number of slices, not "
                            + Text.quote(String.valueOf(text)),
                    e);
        }
    }

    /** A query for each range, or one for the whole history. */
    List<Query> queries(String network, QueryKind kind) {
        List<Query> queries = new ArrayList<>();
        (namesRange() ? ranges : List.of(Ranges.WHOLE_HISTORY))
                .forEach(range -> queries.add(Ranges.query(range, network, kind)));
        for (String union : unions) {
            Query query = Records.query(Text.cut(union, ID_CHARS), network, kind);
            query.setRanges(Stream.of(union.split(",", -1))
                    .map(range -> Ranges.parse(range.strip()))
                    .toList());
            queries.add(query);
        }
        if (last != null) {
            Query query = Records.query("last-" + last, network, kind);
            query.setLast(last.matches(COUNT) ? Long.valueOf(last) : null);
            query.setLastDuration(last.matches(COUNT) ? null : last);
            queries.add(query);
        }
        for (Query query : queries) {
            calendar.applyTo(query);
            query.setEach(each);
        }
        return queries;
    }
}
