package io.tucket.runners;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Origin;
import io.tucket.formats.input.Account;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.time.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Collects the records that the engine refused, for the account of their rows. Any thread may call it. */
public final class DeadLetterReport implements Consumer<DeadLetter> {
    static final String IN_HISTORY = "already in the history";

    private static final int EXAMPLES = 3;

    private static final Pattern ADVISED_LEAD = Pattern.compile("give --max-ahead (\\w+), and send it again$");

    private record Cure(String cause, String flag) {}

    private static final Map<DeadLetterReason, Cure> CURES = Map.of(
            DeadLetterReason.LATE, new Cure("the step is closed", "--revise"),
            DeadLetterReason.CONFLICT, new Cure("the history has another value", "--replace"),
            DeadLetterReason.UNKNOWN_LABEL, new Cure("the network lacks a label", "--grow"),
            DeadLetterReason.FUTURE, new Cure("far ahead of the other stations", "--max-ahead"));

    private static final class Tally {
        final List<String> examples = new ArrayList<>();
        long count;
        Duration longestLead = Duration.ZERO;
    }

    private final Map<String, Tally> refusals = new TreeMap<>();
    private final Map<String, BitSet> refusedLines = new HashMap<>();
    private final Map<String, String> definitions = new HashMap<>();
    private long repeats;

    @Override
    public synchronized void accept(DeadLetter letter) {
        if (letter.getReason() == DeadLetterReason.BAD_DEFINITION) {
            definitions.put(letter.getNetwork(), letter.getMessage());
        } else if (letter.getRepeat()) {
            repeats++;
        } else {
            refuse(letter);
        }
    }

    private void refuse(DeadLetter letter) {
        Origin origin = letter.getOrigin();
        String where = "";
        if (origin != null && origin.getFile() != null && origin.getLine() != null) {
            where = origin.getFile() + ", line " + origin.getLine() + ": ";
            refusedLines
                    .computeIfAbsent(origin.getFile(), _file -> new BitSet())
                    .set(Math.toIntExact(origin.getLine()));
        }
        Tally tally = refusals.computeIfAbsent(reasonOf(letter), _reason -> new Tally());
        // Only the advice for the record that is furthest ahead takes them all, so that one replaces the others.
        Duration lead = advisedLead(letter);
        if (lead.compareTo(tally.longestLead) > 0) {
            tally.longestLead = lead;
            tally.examples.clear();
        }
        tally.count++;
        if (tally.examples.size() < EXAMPLES && lead.equals(tally.longestLead)) {
            tally.examples.add(where + letter.getMessage() + " (refused, " + letter.getReason() + ")");
        }
    }

    private static Duration advisedLead(DeadLetter letter) {
        Matcher advice = ADVISED_LEAD.matcher(letter.getMessage());
        try {
            return advice.find() ? Durations.parse(advice.group(1)) : Duration.ZERO;
        } catch (BadInput e) {
            // A lead of 10,000 years is more than the flag takes.
            return Duration.ZERO;
        }
    }

    /** A reason's flag does not cure all its causes, so it is named only if the letter's message names it. */
    private static String reasonOf(DeadLetter letter) {
        Cure cure = CURES.get(letter.getReason());
        return cure != null && letter.getMessage().contains("give " + cure.flag())
                ? letter.getReason() + " (" + cure.cause() + "; give " + cure.flag() + ")"
                : letter.getReason() + " (see the examples)";
    }

    /** Removes and returns the reason why this network's definition was refused, if its dead letter has arrived. */
    synchronized Optional<String> takeDefinitionRefusal(String network) {
        return Optional.ofNullable(definitions.remove(network));
    }

    synchronized long count() {
        return repeats
                + refusals.values().stream().mapToLong(tally -> tally.count).sum();
    }

    /** Moves the letters into the account, and returns the lines of each file that were refused. */
    synchronized Map<String, BitSet> moveTo(Account account) {
        account.repeat(IN_HISTORY, repeats);
        refusals.forEach((reason, tally) -> account.refuse(reason, tally.count, tally.examples));
        Map<String, BitSet> lines = Map.copyOf(refusedLines);
        repeats = 0;
        refusals.clear();
        refusedLines.clear();
        return lines;
    }
}
