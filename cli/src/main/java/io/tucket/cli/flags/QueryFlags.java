package io.tucket.cli.flags;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.formats.json.ByteLines;
import io.tucket.formats.json.JsonMessages;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Records;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that make queries. */
public final class QueryFlags {
    @Option(names = "--queries", paramLabel = "FILE", description = "JSON Lines of queries; - for standard input.")
    @Nullable
    public String file;

    @Mixin
    SliceFlags slices = new SliceFlags();

    @Mixin
    SelectFlag select = new SelectFlag();

    @Mixin
    DecompositionFlags decomposition = new DecompositionFlags();

    @Option(
            names = "--alerts",
            description = "Give the alerts of each range, or of the whole history. A decomposition comes as well"
                    + " only if a flag asks for its findings.")
    boolean alerts;

    public boolean isGiven() {
        return file != null
                || alerts
                || slices.namesRange()
                || !slices.givenForDecompositions().isEmpty()
                || select.labelsByMode() != null
                || !decomposition.givenOthers().isEmpty();
    }

    /** Warns of flags for findings, when the command asks no query that could take them. */
    public void warnOfNoRange(Consumer<String> warnings) {
        if (decomposition.isGiven()) {
            warnings.accept("warning: no range is asked, so " + String.join(" and ", decomposition.givenOfRelease1())
                    + " went unused; add --range .. for the whole history");
        }
    }

    /** Whether the ranks are those of an exact fit, which may exceed the stored ones. */
    public boolean fitsExactRanks() {
        return decomposition.exact && decomposition.tolerance == null;
    }

    /**
     * Checks the flags, so that a bad one shows before any work.
     *
     * @param warnings takes a warning about flags that have no effect
     */
    public void check(boolean forReport, Consumer<String> warnings) {
        slices.check();
        decomposition.check(forReport);
        if (alerts && !slices.givenForDecompositions().isEmpty()) {
            throw new BadInput("--alerts takes --range, --last and --select, but not "
                    + String.join(" or ", slices.givenForDecompositions()) + "; ask for the alerts separately");
        }
        if (asksOnlyFile()) {
            List<String> refused = new GivenFlags()
                    .addAll(slices.givenForDecompositions())
                    .add("--select", select.labelsByMode() != null && !alerts)
                    .addAll(decomposition.givenOthers())
                    .names();
            if (!refused.isEmpty()) {
                throw new BadInput(notForFile(refused));
            }
            if (!decomposition.givenOfRelease1().isEmpty()) {
                warnings.accept("warning: " + notForFile(decomposition.givenOfRelease1()));
            }
        }
    }

    private boolean asksOnlyFile() {
        return file != null && !slices.namesRange();
    }

    private static String notForFile(List<String> flags) {
        return String.join(" and ", flags) + " cannot change the queries of --queries; write the fields in the file,"
                + " or add a query with --range";
    }

    /** The queries of the file, if one is named. */
    public List<SpecificRecordBase> fromFile() throws IOException {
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
        boolean decompose = !asksOnlyFile() && (!alerts || decomposition.isGiven() || ranks != null || forReport);
        List<Query> queries = new ArrayList<>();
        for (Query query : slices.queries(network, QueryKind.DECOMPOSE)) {
            query.setSelect(select.labelsByMode());
            Query ofAlerts = Records.copy(query);
            if (decompose) {
                decomposition.applyTo(query);
                query.setRanks(ranks);
                queries.add(query);
            }
            if (alerts) {
                ofAlerts.setKind(QueryKind.ALERTS);
                ofAlerts.setId("alerts-" + query.getId());
                queries.add(ofAlerts);
            }
        }
        return queries;
    }

    /** A standing query for new alerts. It begins with the alerts of the open range, or else of the newest slice. */
    public Query followingAlerts(String network) {
        if (!alerts || file != null || decomposition.isGiven()) {
            throw new BadInput("--follow needs --alerts, and takes no --queries and no flag for findings");
        }
        if (slices.ranges.size() > 1 || !slices.ranges.stream().allMatch(range -> range.endsWith(".."))) {
            throw new BadInput("--follow takes at most one --range, which has no end, such as 2026-01-05..");
        }
        Query query = fromRanges(network, null, false).get(0);
        if (!slices.namesRange()) {
            query.setLast(1L);
        }
        query.setEvery(1L);
        // A standing query replaces any other of its id, so each follower needs its own.
        query.setId("alerts-" + UUID.randomUUID());
        return query;
    }
}
