package io.tucket.engine;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.engine.network.Network;
import io.tucket.engine.query.Answerer;
import io.tucket.engine.store.EntryReader;
import io.tucket.engine.store.EntryWriter;
import io.tucket.engine.store.Keys;
import io.tucket.engine.store.NetworkStore;
import io.tucket.wire.Answers;
import io.tucket.wire.AvroBytes;
import io.tucket.wire.Durations;
import io.tucket.wire.Inbound;
import io.tucket.wire.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One network's queries: it answers each at once, or keeps it waiting for data, or standing. */
final class QueryDesk {
    /** A definition that was sent just before the query has arrived by then, and a misspelt name shows quickly. */
    private static final long UNKNOWN_NETWORK_WAIT = 5_000;

    private static final long MAX_PARKED_BYTES = 64 * 1024;

    private final String name;
    private final NetworkStore store;
    private final Surroundings around;
    private final List<Parked> parked = new ArrayList<>();

    private static final class Parked {
        final Inbound inbound;
        final Query query;
        final long since;
        long sequence;
        /** A standing query answers next when the network has this many slices. */
        long dueAt;

        Parked(Inbound inbound, long since) {
            this.inbound = inbound;
            this.query = (Query) inbound.content();
            this.since = since;
        }
    }

    QueryDesk(String name, NetworkStore store, Surroundings around) {
        this.name = name;
        this.store = store;
        this.around = around;
        byte[] stored = store.entry(Keys.PARKED_QUERIES);
        if (stored != null) {
            EntryReader in = new EntryReader(stored);
            for (int left = in.int32(); left > 0; left--) {
                Parked each = new Parked(in.inbound(), in.int64());
                each.sequence = in.int64();
                each.dueAt = in.int64();
                parked.add(each);
            }
        }
    }

    /** Returns whether the desk changed. */
    boolean ask(Inbound inbound, @Nullable Network network) {
        Parked asked = new Parked(inbound, around.now());
        boolean standing = asked.query.getEvery() != null;
        if ((!standing || network == null) && settle(asked, network, asked.since)) {
            return false;
        }
        if (standing) {
            withdraw(other ->
                    other.query.getEvery() != null && other.query.getId().equals(asked.query.getId()));
        }
        EngineOptions options = around.options();
        if (parked.size() >= options.queriesPerNetwork() || around.roster().queries() >= options.queries()) {
            refuse(
                    asked,
                    Status.BUSY,
                    "too many queries wait or stand: the limits are %d on a network and %d on a subtask"
                            .formatted(options.queriesPerNetwork(), options.queries()));
        } else if (AvroBytes.encode(asked.query).length > MAX_PARKED_BYTES) {
            refuse(
                    asked,
                    Status.INVALID,
                    "a query that waits or stands may take " + MAX_PARKED_BYTES + " bytes at most");
        } else if (!standing || !settle(asked, network, asked.since)) {
            parked.add(asked);
        }
        return true;
    }

    /** Gives every answer that is due. */
    void review(@Nullable Network network) {
        if (!parked.isEmpty()) {
            long now = around.now();
            parked.removeIf(each -> settle(each, network, now));
        }
    }

    /** Answers if it is time to, and returns whether that was the final answer. */
    private boolean settle(Parked each, @Nullable Network network, long now) {
        boolean overdue = now >= deadline(each, network != null);
        if (network == null) {
            if (overdue) {
                refuse(each, Status.UNKNOWN_NETWORK, "no network is named " + Text.quote(name));
            }
            return overdue;
        }
        if (each.query.getKind() == QueryKind.STATUS) {
            Answer answer = Answers.of(each.query.getId(), name, Status.OK);
            answer.setNetworks(List.of(network.status(true, parked.size() - (parked.contains(each) ? 1 : 0))));
            send(each, answer);
            return true;
        }
        Answerer answerer = new Answerer(network.history(), around.backend(), each.query);
        if (each.query.getEvery() == null) {
            boolean due = overdue || answerer.isReady();
            if (due) {
                send(each, answerer.answer());
            }
            return due;
        }
        long slices = network.history().span().end();
        if (slices < each.dueAt) {
            return false;
        }
        Answer answer = answerer.answer();
        boolean ended = answer.getStatus() == Status.INVALID;
        answer.setSequence(each.sequence++);
        answer.setFinal$(ended);
        each.dueAt = slices + each.query.getEvery();
        send(each, answer);
        return ended;
    }

    private long deadline(Parked each, boolean defined) {
        if (defined && each.query.getEvery() != null) {
            return Roster.NEVER;
        }
        long usual = defined
                ? around.options().defaultWait()
                : Math.min(around.options().defaultWait(), UNKNOWN_NETWORK_WAIT);
        String own = each.query.getWait();
        return around.deadline(
                each.since, own == null ? usual : Durations.parse(own).toMillis());
    }

    long nextDeadline(boolean defined) {
        return parked.stream().mapToLong(each -> deadline(each, defined)).min().orElse(Roster.NEVER);
    }

    /** Returns how many queries had this id. */
    int cancel(String id) {
        return withdraw(each -> each.query.getId().equals(id));
    }

    private int withdraw(Predicate<Parked> chosen) {
        List<Parked> gone = parked.stream().filter(chosen).toList();
        parked.removeAll(gone);
        for (Parked each : gone) {
            if (!each.inbound.token().isEmpty()) {
                around.output()
                        .reply(new Reply(
                                Reply.Kind.WITHDRAWAL,
                                each.inbound.token(),
                                Answers.of(each.query.getId(), name, Status.OK),
                                0,
                                0));
            }
        }
        return gone.size();
    }

    void networkDeleted() {
        parked.forEach(each -> refuse(each, Status.UNKNOWN_NETWORK, "network " + Text.quote(name) + " was deleted"));
        parked.clear();
    }

    private void refuse(Parked each, Status status, String message) {
        send(each, Answers.refusal(each.query.getId(), name, status, message));
    }

    private void send(Parked each, Answer answer) {
        around.output().reply(Reply.of(answer, each.inbound.token()));
    }

    int size() {
        return parked.size();
    }

    void save() {
        if (parked.isEmpty()) {
            store.removeEntry(Keys.PARKED_QUERIES);
            return;
        }
        EntryWriter out = new EntryWriter(256L * parked.size());
        out.int32(parked.size());
        for (Parked each : parked) {
            out.inbound(each.inbound);
            out.int64(each.since);
            out.int64(each.sequence);
            out.int64(each.dueAt);
        }
        store.putEntry(Keys.PARKED_QUERIES, out.toBytes());
    }
}
