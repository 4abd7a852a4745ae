package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Status;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.StoredLayout;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks one gathered query until it is complete. A pattern or cancel query is <em>gathered</em>: every subtask works
 * on it, and their replies are collected in one place. Once every key group has reported and every network has
 * answered, the client gets one <em>closing record</em> as the final answer.
 *
 * <p>A query that names no network is gathered too, but has no closing record. Its answers are held until the reports
 * show that there is only one network.
 */
public final class GatherState {
    /** How many key groups have reported. */
    private int keyGroups;
    /** How many networks have yet to finish. It can be negative while their answers are ahead of the reports. */
    private int awaited;
    /** Whether the query was cancelled or replaced, or only renewed a lease, on any network. */
    private boolean withdrawn;
    /** The reports so far, merged into the closing record. */
    private @Nullable Answer closing;

    private final List<Answer> held = new ArrayList<>();

    /** Passes on what the client should see of a reply, and returns whether the query is now complete. */
    public boolean add(Reply reply, int allKeyGroups, Consumer<Answer> out) {
        Answer answer = reply.answer();
        boolean nameless = Inbound.OfQuery.asksOnlyNetwork(reply.token());
        boolean wasReported = keyGroups >= allKeyGroups;
        switch (reply.kind()) {
            case ANSWER -> {
                awaited -= answer.getFinal$() ? 1 : 0;
                if (nameless) {
                    held.add(answer);
                } else {
                    answer.setFinal$(false);
                    out.accept(answer);
                }
            }
            case WITHDRAWAL -> {
                awaited--;
                withdrawn = true;
            }
            case REPORT, CANCEL_REPORT -> {
                keyGroups += reply.keyGroups();
                awaited += reply.awaited();
                closing = closing == null ? answer : merge(closing, answer);
            }
        }
        if (keyGroups < allKeyGroups || closing == null) {
            return false;
        }
        if (nameless) {
            if (closing.getAnswered() == 1) {
                held.forEach(out);
            } else if (!wasReported) {
                out.accept(notOneNetwork(closing));
            }
            held.clear();
        }
        if (awaited > 0) {
            return false;
        }
        // A withdrawn query gets no closing record. Another query with the same id gives the final answer.
        if (!withdrawn && !nameless) {
            out.accept(finish(closing, reply.kind() == Reply.Kind.CANCEL_REPORT));
        }
        return true;
    }

    private static Answer notOneNetwork(Answer reports) {
        return reports.getAnswered() == 0
                ? Answers.refusal(
                        reports.getId(), "", Status.UNKNOWN_NETWORK, "the query names no network, and there is none")
                : Answers.refusal(
                        reports.getId(),
                        "",
                        Status.INVALID,
                        "the query names no network, and there are %d; name one, such as %s, or ask * for all"
                                .formatted(reports.getAnswered(), Text.quote(reports.getMessage())));
    }

    private static Answer merge(Answer sum, Answer share) {
        sum.setMessage(Stream.of(sum, share)
                .map(Answer::getMessage)
                .filter(Objects::nonNull)
                .sorted()
                .findFirst()
                .orElse(null));
        sum.setAnswered(sum.getAnswered() + share.getAnswered());
        if (sum.getNetworks() != null) {
            sum.setNetworks(Stream.concat(sum.getNetworks().stream(), share.getNetworks().stream())
                    .sorted(Comparator.comparing(NetworkStatus::getNetwork))
                    .toList());
        }
        return sum;
    }

    private static Answer finish(Answer closing, boolean cancel) {
        if (cancel) {
            closing.setStatus(closing.getAnswered() == 0 ? Status.INVALID : Status.OK);
            closing.setMessage(closing.getAnswered() == 0 ? "no waiting or standing query has this id" : "cancelled");
        } else if (closing.getAnswered() == 0 && closing.getNetworks() == null) {
            closing.setStatus(Status.UNKNOWN_NETWORK);
            closing.setMessage("no network matches " + Text.quote(closing.getNetwork()));
        }
        return closing;
    }

    public byte[] toBytes() {
        return StoredLayout.encode(new Entries.Gathered(keyGroups, awaited, withdrawn, closing, held));
    }

    public static GatherState read(byte @Nullable [] bytes) {
        GatherState state = new GatherState();
        if (bytes != null) {
            Entries.Gathered stored = StoredLayout.gathered(bytes);
            state.keyGroups = stored.keyGroups();
            state.awaited = stored.awaited();
            state.withdrawn = stored.withdrawn();
            state.closing = stored.closing();
            state.held.addAll(stored.held());
        }
        return state;
    }
}
