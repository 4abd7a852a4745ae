package io.tucket.cli.flags;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.formats.json.ByteLines;
import io.tucket.formats.json.JsonMessages;
import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that make queries. */
public final class QueryFlags {
    private static final int REPORT_CLUSTERS = 3;

    @Option(names = "--queries", paramLabel = "FILE", description = "JSON Lines of queries; - for standard input.")
    @Nullable
    public String file;

    @Option(
            names = "--range",
            paramLabel = "FROM..TO",
            description = "A half-open range of times or indices; either end may be left out. Repeatable.")
    List<String> ranges = new ArrayList<>();

    @Option(names = "--clusters", paramLabel = "K", description = "Group the stations of each --range.")
    @Nullable
    Integer clusters;

    @Option(names = "--scores", description = "Score how odd each time and row of each --range is.")
    boolean scores;

    @Option(names = "--compare-to", paramLabel = "FROM..TO", description = "Compare each --range with this one.")
    @Nullable
    String compareTo;

    @Option(
            names = "--tolerance",
            paramLabel = "E",
            description = "Answer each --range at small ranks that reach this relative error.")
    @Nullable
    Double tolerance;

    @Option(
            names = "--alerts",
            description = "Give the alerts of each --range, or of the whole history. A decomposition comes as well"
                    + " only if a flag asks for its findings.")
    boolean alerts;

    @Mixin
    SelectFlag select = new SelectFlag();

    public boolean isGiven() {
        return file != null || !ranges.isEmpty() || alerts;
    }

    /** The queries of the file, if one is named. It also checks the ranges, so that a bad one shows before any work. */
    public List<SpecificRecordBase> fromFile() throws IOException {
        ranges.forEach(Ranges::parse);
        if (select.labelsByMode() != null && !alerts) {
            throw new BadInput("--select chooses among alerts; give --alerts too, or use 'tucket readings'");
        }
        return file == null ? new ArrayList<>() : read(file);
    }

    /** A file's queries. A line that is no query gives its INVALID answer instead. */
    public static List<SpecificRecordBase> read(String file) throws IOException {
        if (Files.isDirectory(Path.of(file))) {
            throw new BadInput("--queries " + file + " is a folder");
        }
        List<SpecificRecordBase> queries = new ArrayList<>();
        try (InputStream in = file.equals("-") ? System.in : Files.newInputStream(Path.of(file))) {
            ByteLines lines = new ByteLines(in);
            for (byte[] line = lines.next(); line != null; line = lines.next()) {
                SpecificRecordBase query = JsonMessages.query(line);
                if (query instanceof Answer refusal) {
                    refusal.setMessage("line " + lines.number() + ": " + refusal.getMessage());
                }
                queries.add(query);
            }
        }
        return queries;
    }

    /** Makes the queries of each range. With no range, they cover the whole history, unless a file has the queries. */
    public List<Query> fromRanges(String network, @Nullable List<Integer> ranks, boolean forReport) {
        boolean decompose =
                (file == null || !ranges.isEmpty()) && (!alerts || asksFindings() || ranks != null || forReport);
        List<Query> queries = new ArrayList<>();
        for (String range : ranges.isEmpty() ? List.of(Ranges.WHOLE_HISTORY) : ranges) {
            if (decompose) {
                Query query = Ranges.query(range, network, QueryKind.DECOMPOSE);
                query.setClusters(clusters == null && forReport ? Integer.valueOf(REPORT_CLUSTERS) : clusters);
                query.setScores(scores || forReport);
                query.setCompareTo(compareTo == null ? null : Ranges.parse(compareTo));
                query.setTolerance(tolerance);
                query.setRanks(ranks);
                queries.add(query);
            }
            if (alerts) {
                queries.add(alertsOf(range, network));
            }
        }
        return queries;
    }

    /** A standing query for new alerts. It begins with the alerts of the open range, or else of the newest slice. */
    public Query followingAlerts(String network) {
        if (!alerts || file != null || asksFindings()) {
            throw new BadInput("--follow needs --alerts, and takes no --queries and no flag for findings");
        }
        if (ranges.size() > 1 || !ranges.stream().allMatch(range -> range.endsWith(".."))) {
            throw new BadInput("--follow takes at most one --range, which has no end, such as 2026-01-05..");
        }
        Query query = alertsOf(ranges.isEmpty() ? Ranges.WHOLE_HISTORY : ranges.get(0), network);
        query.setLast(ranges.isEmpty() ? Long.valueOf(1) : null);
        query.setEvery(1L);
        // A standing query replaces any other of its id, so each follower needs its own.
        query.setId("alerts-" + UUID.randomUUID());
        return query;
    }

    private boolean asksFindings() {
        return clusters != null || scores || compareTo != null || tolerance != null;
    }

    private Query alertsOf(String range, String network) {
        Query query = Ranges.query(range, network, QueryKind.ALERTS);
        query.setId("alerts-" + query.getId());
        query.setSelect(select.labelsByMode());
        return query;
    }
}
