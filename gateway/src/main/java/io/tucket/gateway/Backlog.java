package io.tucket.gateway;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A stream's answers that are not written yet. No answer is skipped while they all fit in memory. When they do not,
 * outdated answers are skipped first; an answer is outdated if its network has a newer one waiting. Networks take
 * turns, so that a slow client gets answers from each of them.
 *
 * <p>In an <em>incremental</em> stream, such as one of alerts, no answer repeats what an earlier one held. So none is
 * ever outdated. Where another stream would skip or replace an answer, this one ends with an error.
 */
final class Backlog {
    /**
     * Above this size, outdated answers are skipped even if the heap has room, so that a slow client gets newer ones.
     */
    private static final long MAX_BYTES_WITH_OUTDATED = 64 << 20;

    private static final String FELL_BEHIND = "the stream has ended, because its unread alerts no longer fit the "
            + "gateway's memory; ask again with a range that starts where the last answer that you read ended";

    private final MemoryBudget budget;
    private final MemoryBudget.Account account;
    private final String id;
    private final String asked;
    private final boolean incremental;
    private final Map<String, Deque<Entry>> byNetwork = new LinkedHashMap<>();
    private final Set<Entry> outdated = new LinkedHashSet<>();
    private @Nullable Entry finalAnswer;
    private boolean ended;
    private long bytes;

    /** An answer and its size. It is not a Java record, because a record's hash code would read the whole answer. */
    static final class Entry {
        final Answer answer;
        final long bytes;

        private Entry(Answer answer) {
            this.answer = answer;
            bytes = HeapSize.of(answer);
        }
    }

    Backlog(MemoryBudget budget, MemoryBudget.Account account, Query query) {
        this.budget = budget;
        this.account = account;
        id = query.getId();
        asked = query.getNetwork();
        incremental = query.getKind() == QueryKind.ALERTS;
    }

    /** The error answer that a stream gets in place of an answer for which there is no memory. */
    Answer replacement(Answer answer, HttpError cause) {
        String message = String.valueOf(cause.getMessage());
        if (!incremental) {
            return Answers.inPlaceOf(answer, cause.status(), message);
        }
        return Answers.refusal(id, asked, cause.status(), cause.status() == Status.BUSY ? FELL_BEHIND : message);
    }

    void add(Answer answer) {
        Entry entry = new Entry(answer);
        synchronized (budget) {
            if (ended || !account.isOpen()) {
                return;
            }
            append(entry);
            long share = budget.limit() / 2;
            skipWhile(() -> bytes > Math.min(share, MAX_BYTES_WITH_OUTDATED), false);
            skipWhile(() -> bytes > share, true);
            try {
                account.requireRoom();
            } catch (HttpError e) {
                // All older answers have been skipped by now, so this one is replaced. A final answer is small, so it
                // is kept.
                if (finalAnswer == null) {
                    clear();
                    append(new Entry(replacement(answer, e)));
                }
            }
        }
    }

    private void append(Entry entry) {
        bytes += entry.bytes;
        account.add(entry.bytes);
        if (entry.answer.getFinal$()) {
            finalAnswer = entry;
            ended = true;
            return;
        }
        Deque<Entry> queue = byNetwork.computeIfAbsent(entry.answer.getNetwork(), _network -> new ArrayDeque<>(2));
        if (!queue.isEmpty() && !incremental) {
            outdated.add(queue.getLast());
        }
        queue.add(entry);
    }

    /** The next answer to write. Its bytes stay on the account until the caller releases them. */
    @Nullable
    Entry poll() {
        synchronized (budget) {
            Entry entry;
            if (byNetwork.isEmpty()) {
                entry = finalAnswer;
                finalAnswer = null;
            } else {
                String network = byNetwork.keySet().iterator().next();
                Deque<Entry> queue = requireNonNull(byNetwork.remove(network));
                entry = queue.remove();
                outdated.remove(entry);
                if (!queue.isEmpty()) {
                    byNetwork.put(network, queue);
                }
            }
            bytes -= entry == null ? 0 : entry.bytes;
            return entry;
        }
    }

    boolean isEmpty() {
        synchronized (budget) {
            return byNetwork.isEmpty() && finalAnswer == null;
        }
    }

    /**
     * Skips outdated answers while the condition holds. With {@code newestToo}, it goes on to skip the networks' newest
     * answers until one is left, or ends an incremental stream that has several waiting. The caller must hold the
     * budget's lock.
     */
    void skipWhile(BooleanSupplier tooMuch, boolean newestToo) {
        if (incremental) {
            if (newestToo && holdsSeveral() && tooMuch.getAsBoolean()) {
                clear();
                append(new Entry(Answers.refusal(id, asked, Status.BUSY, FELL_BEHIND)));
            }
            return;
        }
        while (!outdated.isEmpty() && tooMuch.getAsBoolean()) {
            Entry entry = outdated.iterator().next();
            outdated.remove(entry);
            requireNonNull(byNetwork.get(entry.answer.getNetwork())).remove(entry);
            bytes -= entry.bytes;
            account.release(entry.bytes);
        }
        while (newestToo && byNetwork.size() > 1 && tooMuch.getAsBoolean()) {
            account.release(requireNonNull(poll()).bytes);
        }
    }

    private boolean holdsSeveral() {
        return byNetwork.size() > 1 || byNetwork.values().stream().anyMatch(queue -> queue.size() > 1);
    }

    /** The caller holds the budget's lock. */
    void clear() {
        account.release(bytes);
        bytes = 0;
        byNetwork.clear();
        outdated.clear();
        finalAnswer = null;
    }
}
