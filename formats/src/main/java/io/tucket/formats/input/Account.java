package io.tucket.formats.input;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Tells the user what was decided and what became of the rows. */
public final class Account {
    private static final int EXAMPLES = 5;
    private static final long PROGRESS_ROWS = 1_000_000;

    private final Consumer<String> messages;
    private final Map<String, Long> skipped = new TreeMap<>();
    private final Map<String, Long> noted = new TreeMap<>();
    private final boolean keepsState;
    private long read;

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

    public void say(String message) {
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

    /** Counts a row that is not used, and shows the first few of each reason. */
    public void skip(String reason, Supplier<String> example) {
        count(skipped, reason, "skipped, ", example);
    }

    /** Counts something about rows that are used. */
    public void note(String what, Supplier<String> example) {
        count(noted, what, "", example);
    }

    private void count(Map<String, Long> counts, String what, String prefix, Supplier<String> example) {
        if (counts.merge(what, 1L, Long::sum) <= EXAMPLES) {
            say(example.get() + " (" + prefix + what + ")");
        }
    }

    public void note(String what, long count) {
        if (count > 0) {
            noted.merge(what, count, Long::sum);
        }
    }

    public void skip(String reason, long count) {
        if (count > 0) {
            skipped.merge(reason, count, Long::sum);
        }
    }

    /** Counts rows that are left out because the input has them twice. */
    public void repeat(long count) {
        skip("an exact repeat", count);
    }

    /** Counts a row that its network cannot take. The reason names the flag that helps. */
    public void refuse(String reason, Supplier<String> example) {
        skip(reason, example);
    }

    public long used() {
        return read - skipped.values().stream().mapToLong(Long::longValue).sum();
    }

    public void close() {
        if (read > 0) {
            say(String.format(Locale.ROOT, "rows: %,d read, %,d used, %,d skipped", read, used(), read - used()));
        }
        skipped.forEach((reason, count) -> say(String.format(Locale.ROOT, "  skipped, %s: %,d", reason, count)));
        noted.forEach((what, count) -> say(String.format(Locale.ROOT, "  %s: %,d", what, count)));
    }
}
