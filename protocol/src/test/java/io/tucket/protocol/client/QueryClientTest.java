package io.tucket.protocol.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Alert;
import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AnswerParts;
import io.tucket.protocol.codec.AvroBytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class QueryClientTest implements QueryChannel {
    private final List<Query> sent = new CopyOnWriteArrayList<>();
    private volatile Consumer<Query> beforeSend = _query -> {};
    private Consumer<Answer> job = _answer -> {};

    @Override
    public void send(Query query) {
        beforeSend.accept(query);
        sent.add(query);
    }

    @Override
    public void listen(Consumer<Answer> listener) {
        job = listener;
    }

    @Override
    public boolean isUp() {
        return true;
    }

    @Test
    void partsInAnyOrderAndRepeatedGiveOneAnswerToTheirOwnCaller() {
        QueryClient client = new QueryClient(this);
        List<Answer> first = new ArrayList<>();
        List<Answer> second = new ArrayList<>();
        client.ask(Records.query("same", "net"), first::add);
        QueryClient.Call other = client.ask(Records.query("same", "net"), second::add);
        Answer large = Answers.of(sent.get(0).getId(), "net", Status.OK);
        large.setCore(
                Numbers.array(new int[] {10_000}, new Random(1).doubles(10_000).toArray()));
        List<Answer> parts = new ArrayList<>(AnswerParts.cut(large, 20_000));
        assertThat(parts)
                .hasSizeGreaterThan(3)
                .allSatisfy(part -> assertThat(AvroBytes.encode(part).length).isLessThanOrEqualTo(20_000));
        parts.addAll(List.copyOf(parts));
        Collections.shuffle(parts, new Random(2));
        parts.forEach(job);
        assertThat(first)
                .singleElement()
                .satisfies(answer ->
                        assertThat(List.of(answer.getId(), answer.getCore())).containsExactly("same", large.getCore()));
        assertThat(second).isEmpty();
        other.close();
        assertThat(sent.get(2).getKind()).isEqualTo(QueryKind.CANCEL);
        assertThat(sent.get(2).getId()).isEqualTo(sent.get(1).getId());
    }

    private static Query standing(String id, String lease) {
        Query query = Records.query(id, "net");
        query.setEvery(1L);
        query.setLease(lease);
        return query;
    }

    private static Answer event(String id, Long sequence, Long toIndex) {
        Answer answer = Answers.of(id, "net", sequence == null ? Status.UNKNOWN_NETWORK : Status.OK);
        answer.setFinal$(false);
        answer.setSequence(sequence);
        answer.setToIndex(toIndex);
        return answer;
    }

    private List<QueryKind> kindsSent(String id) {
        return sent.stream()
                .filter(query -> query.getId().equals(id))
                .map(Query::getKind)
                .toList();
    }

    private static void until(BooleanSupplier holds) throws InterruptedException {
        while (!holds.getAsBoolean()) {
            Thread.sleep(5);
        }
    }

    /** An answer for a range in which each slice raised one alert. */
    private static Answer alerts(long sequence, long from, long to) {
        Answer answer = event("live", sequence, to);
        answer.setFromIndex(from);
        answer.setAlerts(LongStream.range(from, to)
                .mapToObj(index -> {
                    Alert alert = new Alert();
                    alert.setRaisedIndex(index);
                    return alert;
                })
                .toList());
        return answer;
    }

    @Test
    void alertsAreNeitherRepeatedNorSilentlyLostWhenTheirQueryStartsAnew() {
        List<Answer> heard = new ArrayList<>();
        try (QueryClient.Call unused = new QueryClient(this).askWithOwnId(standing("live", null), heard::add)) {
            List.of(alerts(0, 0, 2), alerts(1, 2, 3), alerts(0, 1, 5), alerts(1, 5, 6), alerts(0, 8, 9))
                    .forEach(job);
            // The network is deleted and defined again.
            List.of(event("live", null, null), alerts(0, 0, 10)).forEach(job);
        }
        assertThat(heard.remove(6).getAlerts()).hasSize(10);
        assertThat(heard.subList(0, 5))
                .flatExtracting(Answer::getAlerts)
                .extracting(Alert::getRaisedIndex)
                .containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 8L);
        assertThat(heard)
                .flatExtracting(Answer::getWarnings)
                .containsExactly(
                        "the query started anew, so alerts may be missing; ask for them with fromIndex 6 and toIndex 8");
    }

    @Test
    void onlyAStandingQueryGetsALease() {
        QueryClient client = new QueryClient(this);
        Query standing = standing("live", null);
        client.ask(Records.query("once", "net"), _answer -> {});
        client.ask(standing, _answer -> {}).close();
        assertThat(sent).extracting(Query::getLease).containsExactly(null, "60s", null);
        assertThat(standing.getLease()).isNull();
    }

    @Test
    void theSameQueryIsSentAgainAlsoAfterARenewalFails() throws InterruptedException {
        AtomicInteger tries = new AtomicInteger();
        beforeSend = _query -> {
            if (tries.incrementAndGet() == 2) {
                throw new OutOfMemoryError("planted");
            }
        };
        try (QueryClient.Call unused = new QueryClient(this).askWithOwnId(standing("live", "1s"), _answer -> {})) {
            until(() -> sent.size() >= 3);
            assertThat(sent).containsOnly(standing("live", "1s"));
        }
    }

    @Test
    void noRenewalFollowsAnyEndOfACall() throws InterruptedException {
        QueryClient client = new QueryClient(this);
        List<Answer> heard = new ArrayList<>();
        client.askWithOwnId(standing("closed", "1s"), heard::add).close();
        client.askWithOwnId(standing("by id", "1s"), heard::add);
        client.cancel(List.of("by id"));
        client.askWithOwnId(standing("by query", "1s"), heard::add);
        client.ask(Records.query("by query", "net", QueryKind.CANCEL), heard::add);
        client.askWithOwnId(standing("expired", "1s"), heard::add);
        job.accept(Answers.of("expired", "net", Status.EXPIRED));
        int before = sent.size();
        try (QueryClient.Call unused = client.askWithOwnId(standing("clock", "1s"), heard::add)) {
            until(() -> kindsSent("clock").size() >= 3);
            assertThat(List.copyOf(sent).stream().skip(before))
                    .extracting(Query::getId)
                    .containsOnly("clock");
        }
        job.accept(Answers.of("by query", "net", Status.OK));
        assertThat(heard).extracting(Answer::getId).containsExactly("expired", "by query", "by query");
    }

    @Test
    void aCancelWaitsForARenewalThatIsUnderWayWhileAnswersStillFlow() throws InterruptedException {
        QueryClient client = new QueryClient(this);
        List<Answer> heard = new ArrayList<>();
        client.askWithOwnId(Records.query("other", "net"), heard::add);
        QueryClient.Call call = client.askWithOwnId(standing("live", "1s"), _answer -> {});
        Semaphore renewing = new Semaphore(0);
        Semaphore resume = new Semaphore(0);
        beforeSend = query -> {
            if (query.getEvery() != null) {
                renewing.release();
                resume.acquireUninterruptibly();
            }
        };
        renewing.acquire();
        CompletableFuture<Void> closed = CompletableFuture.runAsync(call::close);
        until(() -> !client.openIds().contains("live"));
        job.accept(Answers.of("other", "net", Status.OK));
        assertThat(heard).hasSize(1);
        resume.release();
        closed.join();
        assertThat(kindsSent("live")).endsWith(QueryKind.DECOMPOSE, QueryKind.DECOMPOSE, QueryKind.CANCEL);
    }

    @Test
    void aListenerThatThrowsEndsOnlyItsOwnQuery() throws InterruptedException {
        QueryClient client = new QueryClient(this);
        List<Status> heard = new ArrayList<>();
        client.askWithOwnId(standing("live", null), answer -> {
            heard.add(answer.getStatus());
            throw new OutOfMemoryError("planted");
        });
        job.accept(event("live", 0L, 1L));
        job.accept(event("live", 1L, 2L));
        assertThat(heard).containsExactly(Status.OK, Status.FAILED);
        assertThat(client.openIds()).isEmpty();
        until(() -> kindsSent("live").contains(QueryKind.CANCEL));
    }

    @Test
    void aQueryThatTheChannelRefusesIsForgotten() {
        QueryClient client = new QueryClient(this);
        beforeSend = _query -> {
            throw new IllegalStateException("no broker");
        };
        assertThatThrownBy(() -> client.ask(standing("live", "1s"), _answer -> {}))
                .hasMessage("no broker");
        assertThat(client.openIds()).isEmpty();
    }

    @Test
    void aQueryThatARenewalStartedAnewGoesOnRising() {
        List<String> heard = new ArrayList<>();
        try (QueryClient.Call unused = new QueryClient(this)
                .askWithOwnId(
                        standing("live", null),
                        answer -> heard.add(answer.getSequence() + "@" + answer.getToIndex()))) {
            // Repeats, then a job that lost the query, then a network that was deleted and defined again.
            Long[][] given = {
                {0L, 10L},
                {1L, 11L},
                {0L, 10L},
                {1L, 11L},
                {2L, 12L},
                {0L, 12L},
                {1L, 13L},
                {1L, 13L},
                {2L, 14L},
                {null, null},
                {null, null},
                {0L, 1L},
                {1L, 2L}
            };
            for (Long[] each : given) {
                job.accept(event("live", each[0], each[1]));
            }
        }
        assertThat(heard).containsExactly("0@10", "1@11", "2@12", "3@13", "4@14", "null@null", "5@1", "6@2");
    }
}
