package io.tucket.formats.input;

import io.tucket.protocol.client.RowAccount;
import io.tucket.protocol.client.RowAccount.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Tells the user what was decided and what became of the rows. The reader counts first, and then the job. A row that
 * neither of them counts otherwise is used.
 */
public final class Account {
    private static final int EXAMPLES = 5;
    private static final int KEPT_WARNINGS = 20;
    private static final long PROGRESS_ROWS = 1_000_000;
    private static final String WARNING = "warning: ";

    private record Cause(Outcome outcome, String text) {}

    private static final class Tally {
        final List<String> examples = new ArrayList<>();
        long count;
    }

    private final Consumer<String> messages;
    private final boolean keepsState;
    private final Map<Cause, Tally> tallies =
            new TreeMap<>(Comparator.comparing(Cause::outcome).thenComparing(Cause::text));
    private final List<String> warnings = new ArrayList<>();
    private long read;
    private long replaced;
    private boolean jobHasCounted;

    public Account(Consumer<String> messages) {
        this(messages, true);
    }

    public Account(Consumer<String> messages, boolean keepsState) {
        this.messages = messages;
        this.keepsState = keepsState;
    }

    /** Whether the networks outlive the command, so that later data must fit what is decided now. */
    public boolean keepsState() {
        return keepsState;
    }

    /** Prints a message. The first few that start with "warning: " are also kept for the {@link #summary}. */
    public void say(String message) {
        if (message.startsWith(WARNING) && warnings.size() < KEPT_WARNINGS) {
            warnings.add(message.substring(WARNING.length()));
        }
        messages.accept(message);
    }

    /** Prints flags so that a shell reads them back. */
    public void decided(String subject, Map<String, String> flags) {
        say(subject + ":"
                + flags.entrySet().stream()
                        .map(flag -> " " + flag.getKey() + " " + shellWord(flag.getValue()))
                        .collect(Collectors.joining()));
    }

    /** The text as one word of a shell command. */
    public static String shellWord(String text) {
        return text.matches("[\\p{L}\\p{N}_.,:/=+-]+")
                ? text
                : "'" + text.replaceAll("\\p{Cntrl}", " ").replace("'", "'\\''") + "'";
    }

    public void rowRead() {
        if (++read % PROGRESS_ROWS == 0) {
            say(String.format(Locale.ROOT, "read %,d rows", read));
        }
    }

    /** Counts a row that cannot be read, and shows the first few of each reason. */
    public void skip(String reason, Supplier<String> example) {
        countOne(Outcome.SKIPPED, reason, example);
    }

    public void skip(String reason, long count) {
        count(Outcome.SKIPPED, reason, count);
    }

    /** Counts something about rows that are used. */
    public void note(String what, Supplier<String> example) {
        countOne(Outcome.NOTED, what, example);
    }

    public void note(String what, long count) {
        count(Outcome.NOTED, what, count);
    }

    /** Counts rows that are left out because the input has them twice. */
    public void repeat(long count) {
        repeat("twice in the input", count);
    }

    public void repeat(String reason, long count) {
        count(Outcome.REPEATED, reason, count);
    }

    /** Counts a row that its network cannot take. The reason names the flag that helps. */
    public void refuse(String reason, Supplier<String> example) {
        countOne(Outcome.REFUSED, reason, example);
    }

    /** Counts rows that the job has refused for one reason, and shows the examples. */
    public void refuse(String reason, long count, List<String> examples) {
        examples.forEach(this::say);
        Tally tally = tally(Outcome.REFUSED, reason);
        tally.count += count;
        tally.examples.addAll(examples);
    }

    /**
     * Says how many records the reader has made. Those that it did not count as rows, such as an array's slices, are
     * counted now.
     */
    public void recordsMade(long records) {
        read += Math.max(0, records - used());
    }

    /** Ends the job's part. From now on the remaining rows are called used, and no longer just usable. */
    public void jobCounted(long replacedRows) {
        replaced += replacedRows;
        jobHasCounted = true;
        // Records that waited in a cluster's savepoint are settled with this input, and count as part of it.
        recordsMade(0);
    }

    private void countOne(Outcome outcome, String reason, Supplier<String> example) {
        Tally tally = tally(outcome, reason);
        if (++tally.count <= EXAMPLES) {
            String text = example.get();
            tally.examples.add(text);
            say(text + " (" + prefix(outcome) + reason + ")");
        }
    }

    private void count(Outcome outcome, String reason, long count) {
        if (count > 0) {
            tally(outcome, reason).count += count;
        }
    }

    private Tally tally(Outcome outcome, String reason) {
        return tallies.computeIfAbsent(new Cause(outcome, reason), _cause -> new Tally());
    }

    private static String prefix(Outcome outcome) {
        return outcome == Outcome.NOTED ? "" : outcome.name().toLowerCase(Locale.ROOT) + ", ";
    }

    private long total(Outcome outcome) {
        return tallies.entrySet().stream()
                .filter(entry -> entry.getKey().outcome() == outcome)
                .mapToLong(entry -> entry.getValue().count)
                .sum();
    }

    private long used() {
        return read - replaced - total(Outcome.REPEATED) - total(Outcome.SKIPPED) - total(Outcome.REFUSED);
    }

    public RowAccount summary() {
        List<RowAccount.Reason> reasons = new ArrayList<>();
        tallies.forEach((cause, tally) -> reasons.add(
                new RowAccount.Reason(cause.outcome(), cause.text(), tally.count, List.copyOf(tally.examples))));
        return new RowAccount(
                used(),
                total(Outcome.REPEATED),
                replaced,
                total(Outcome.SKIPPED),
                total(Outcome.REFUSED),
                reasons,
                List.copyOf(warnings));
    }

    /** Prints the account. */
    public void close() {
        RowAccount rows = summary();
        if (rows.read() > 0) {
            say(String.format(
                    Locale.ROOT,
                    jobHasCounted
                            ? "rows: %1$,d read, %2$,d used, %3$,d repeated, %4$,d replaced, %5$,d skipped, %6$,d refused"
                            : "rows: %1$,d read, %2$,d usable, %3$,d repeated, %5$,d skipped, %6$,d refused",
                    rows.read(),
                    rows.used(),
                    rows.repeated(),
                    rows.replaced(),
                    rows.skipped(),
                    rows.refused()));
        }
        for (RowAccount.Reason reason : rows.reasons()) {
            say(String.format(Locale.ROOT, "  %s%s: %,d", prefix(reason.outcome()), reason.text(), reason.count()));
        }
    }
}
