package io.tucket.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What clients get, and what they can hold, when answers come faster than they read. */
class SlowReaderTest extends ServerFixture {
    private static final String ALERTS = "{'kind':'alerts','network':'*','every':1}";

    private static Map<String, List<Long>> sequencesUntilTheEnd(RawClient client) throws IOException {
        Map<String, List<Long>> heard = new HashMap<>();
        for (Answer answer = client.event(); !answer.getFinal$(); answer = client.event()) {
            assertThat(answer.getStatus()).isEqualTo(Status.OK);
            heard.computeIfAbsent(answer.getNetwork(), _network -> new ArrayList<>())
                    .add(answer.getSequence());
        }
        assertThat(client.event()).isNull();
        return heard;
    }

    @Test
    void burstsOfTwoThousandNetworksArriveWhole() throws Exception {
        start(64 * MB, NEVER);
        RawClient client = connect().post(STANDING);
        String id = job.nextId();
        for (int answer = 0; answer < 6_000; answer++) {
            job.giveEvent(id, "n" + answer % 2_000, answer / 2_000, 1_000);
        }
        job.give(Answers.closing(id, "*", 2_000));
        Map<String, List<Long>> heard = sequencesUntilTheEnd(client);
        assertThat(heard).hasSize(2_000);
        assertThat(heard.values()).containsOnly(List.of(0L, 1L, 2L));
        until(() -> gateway.heldBytes() == 0);
    }

    @Test
    void aSlowClientSkipsButGetsEachNetworksNewest() throws Exception {
        start(8 * MB, NEVER);
        RawClient client = connect().post(STANDING);
        String id = job.nextId();
        job.giveEvent(id, "quiet", 0, 10_000);
        for (int answer = 0; answer < 5_000; answer++) {
            job.giveEvent(id, "n" + answer % 100, answer / 100, 10_000);
            assertThat(gateway.heldBytes()).isLessThan(5 * MB);
        }
        job.give(Answers.closing(id, "*", 101));
        Map<String, List<Long>> heard = sequencesUntilTheEnd(client);
        assertThat(heard.remove("quiet")).containsExactly(0L);
        assertThat(heard).hasSize(100);
        assertThat(heard.values())
                .allSatisfy(sequences ->
                        assertThat(sequences).isSorted().hasSizeLessThan(50).endsWith(49L));
    }

    @Test
    void aSlowClientOfAlertsMissesNoneUntilItIsToldThatItsStreamHasEnded() throws Exception {
        start(2 * MB, NEVER);
        RawClient client = connect().post(ALERTS);
        String id = job.nextId();
        for (int answer = 0; answer < 1_000; answer++) {
            job.giveEvent(id, "n" + answer % 2, answer / 2, 10_000);
            assertThat(gateway.heldBytes()).isLessThan(2 * MB);
        }
        Map<String, Long> heard = new HashMap<>();
        Answer answer = client.event();
        for (; !answer.getFinal$(); answer = client.event()) {
            assertThat(answer.getSequence()).isEqualTo(heard.merge(answer.getNetwork(), 1L, Long::sum) - 1);
        }
        assertThat(answer.getStatus()).isEqualTo(Status.BUSY);
        assertThat(answer.getNetwork()).isEqualTo("*");
        assertThat(answer.getMessage()).contains("unread alerts", "ask again");
        assertThat(client.event()).isNull();
        until(() -> job.cancelled.contains(id) && gateway.heldBytes() == 0);
    }

    @Test
    void aStreamOfAlertsEndsAtAnAnswerThatDoesNotFit() throws Exception {
        start(MB, NEVER);
        // The first is too large to keep, and the second only to turn into JSON.
        for (int bytes : List.of(600_000, 400_000)) {
            RawClient client = connect().post(ALERTS);
            String id = job.nextId();
            job.giveEvent(id, "n", 0, bytes);
            Answer answer = client.event();
            assertThat(answer.getStatus() + " " + answer.getFinal$()).isEqualTo("FAILED true");
            assertThat(client.event()).isNull();
            until(() -> job.cancelled.contains(id) && gateway.heldBytes() == 0);
        }
    }

    @Test
    void clientsThatDoNotReadShareOneBoundAndCostAReaderNothing() throws Exception {
        start(24 * MB, NEVER);
        List<String> stalled = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            connect().post(STANDING);
            stalled.add(job.nextId());
        }
        RawClient reader = connect().post(STANDING);
        String id = job.nextId();
        for (long sequence = 0; sequence < 40; sequence++) {
            for (String each : stalled) {
                job.giveEvent(each, "n", sequence, MB);
                assertThat(gateway.heldBytes()).isLessThanOrEqualTo(24 * MB);
            }
            job.giveEvent(id, "n", sequence, MB);
            Answer heard = reader.event();
            assertThat(heard.getSequence()).isEqualTo(sequence);
            assertThat(heard.getMessage()).hasSize(MB);
        }
    }

    @Test
    void aClientThatReadsNothingIsDroppedAndItsQueryCancelled() throws Exception {
        start(64 * MB, Duration.ofSeconds(1));
        connect().post(STANDING);
        String standing = job.nextId();
        LongStream.range(0, 3).forEach(sequence -> job.giveEvent(standing, "n", sequence, 2 * MB));
        RawClient once = connect().post("{'network':'n'}");
        job.give(ScriptedJob.sized(job.nextId(), "n", 4 * MB));
        until(() -> job.cancelled.contains(standing) && gateway.heldBytes() == 0);
        assertThat(once.rest()).startsWith("HTTP/1.1 200").hasSizeLessThan(2 * MB);
    }

    @Test
    void unreadResponsesFillTheBoundAndThenGiveWay() throws Exception {
        start(16 * MB, NEVER);
        for (int i = 0; i < 3; i++) {
            RawClient unread = connect().post("{'network':'n'}");
            job.give(ScriptedJob.sized(job.nextId(), "n", 3 * MB));
            assertThat(unread.line()).startsWith("HTTP/1.1 200");
        }
        RawClient small = connect().post("{'network':'n'}");
        job.give(ScriptedJob.sized(job.nextId(), "n", 100));
        assertThat(small.rest()).startsWith("HTTP/1.1 200");
        while (true) {
            RawClient large = connect().post("{'network':'n'}");
            job.give(ScriptedJob.sized(job.nextId(), "n", 4 * MB));
            assertThat(gateway.heldBytes()).isLessThanOrEqualTo(16 * MB);
            String response = large.rest();
            if (response.startsWith("HTTP/1.1 200")) {
                assertThat(response).hasSizeGreaterThan(4 * MB);
                return;
            }
            assertThat(response).startsWith("HTTP/1.1 429").contains("Retry-After: 1", "\"status\":\"BUSY\"");
            Thread.sleep(200);
        }
    }

    @Test
    void aPatternThatCanNeverFitIsRefusedAndCancelled() throws Exception {
        start(4 * MB, NEVER);
        RawClient client = connect().post("{'network':'*'}");
        String id = job.nextId();
        for (int network = 0; network < 100; network++) {
            job.giveEvent(id, "n" + network, 0, 100_000);
        }
        assertThat(client.rest()).startsWith("HTTP/1.1 500").contains("more than the 4,194,304 bytes", "-Xmx");
        until(() -> job.cancelled.contains(id) && gateway.heldBytes() == 0);
    }

    @Test
    void aStreamSaysWhichAnswerDidNotFitAndGoesOn() throws Exception {
        start(5 * MB, NEVER);
        RawClient client = connect().post(STANDING);
        String id = job.nextId();
        List<String> heard = new ArrayList<>();
        // The first is too large to keep, and the second only to turn into JSON.
        for (int bytes : List.of(3 * MB, 2 * MB, MB)) {
            job.giveEvent(id, "n", heard.size(), bytes);
            Answer answer = client.event();
            heard.add(answer.getSequence() + " " + answer.getStatus() + " " + answer.getFinal$());
        }
        assertThat(heard).containsExactly("0 FAILED false", "1 FAILED false", "2 OK false");
    }
}
