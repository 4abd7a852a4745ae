package io.tucket.engine;

import io.tucket.avro.Answer;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.engine.query.Reply;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Inbound;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Delivers a pattern or cancel query to this subtask's networks, a few at a time, and counts them for the report. */
final class PatternDelivery {
    final Inbound.OfQuery inbound;

    private final Query query;
    private final int keyGroups;
    private final NavigableSet<String> remaining;
    private final List<NetworkStatus> statuses = new ArrayList<>();
    /** How many networks got the query. For a cancel query, how many queries it ended. */
    private int answered;
    /** How many networks will send a final answer or a withdrawal, which the closing record must wait for. */
    private int awaited;
    /** For a query that names no network, one network's name for the message that there are several. */
    private @Nullable String example;

    PatternDelivery(Inbound.OfQuery inbound, int keyGroups, NetworkSummaries summaries) {
        this.inbound = inbound;
        this.keyGroups = keyGroups;
        query = inbound.content();
        remaining = new TreeSet<>(summaries.matching(
                inbound.network(), summary -> summary.defined() || (isCancel() && summary.queries() > 0)));
        if (Inbound.OfQuery.asksOnlyNetwork(inbound.token()) && !remaining.isEmpty()) {
            example = remaining.first();
            if (remaining.size() > 1) {
                answered = remaining.size();
                remaining.clear();
            }
        }
    }

    private boolean isCancel() {
        return query.getKind() == QueryKind.CANCEL;
    }

    NavigableSet<String> remaining() {
        return remaining;
    }

    /** Counts a network that is about to get the query, and returns whether its state must be loaded for that. */
    boolean startOn(NetworkSummary network) {
        if (isCancel()) {
            return network.queries() > 0;
        }
        answered++;
        awaited += query.getKind() == QueryKind.STATUS ? 0 : 1;
        return true;
    }

    void deliverTo(NetworkState state) {
        if (isCancel()) {
            answered += state.cancel(query.getId());
        } else if (query.getKind() == QueryKind.STATUS) {
            statuses.add(state.status());
        } else {
            state.ask(inbound);
        }
    }

    /**
     * Notes that a network threw, so that the closing record waits for its FAILED answer. For the other kinds of query,
     * the network has been counted already.
     */
    void failed() {
        awaited += isCancel() || query.getKind() == QueryKind.STATUS ? 1 : 0;
    }

    /** This subtask's share of the closing record. */
    Reply report() {
        Answer report = Answers.closing(query.getId(), inbound.network(), answered);
        report.setMessage(example);
        if (query.getKind() == QueryKind.STATUS) {
            statuses.sort(Comparator.comparing(NetworkStatus::getNetwork));
            report.setNetworks(statuses);
        }
        return new Reply(
                isCancel() ? Reply.Kind.CANCEL_REPORT : Reply.Kind.REPORT, inbound.token(), report, keyGroups, awaited);
    }
}
