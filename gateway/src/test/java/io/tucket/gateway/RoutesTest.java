package io.tucket.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Alert;
import io.tucket.avro.AlertType;
import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import io.tucket.protocol.client.QueryClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Codes, headers and the limits on queries in flight. */
class RoutesTest extends ServerFixture {
    private static final String[] USUAL_HEADERS = {
        "Content-Security-Policy: default-src 'self'; img-src 'self' data:; frame-ancestors 'none'\n",
        "X-Content-Type-Options: nosniff\n",
        "Cache-Control: no-store\n"
    };

    @BeforeEach
    void start() throws IOException {
        start(64 * MB, NEVER);
    }

    private String request(String line) throws IOException {
        return connect()
                .send(line + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                .rest();
    }

    @Test
    void everyResponseHasTheUsualHeadersAndEveryErrorIsJson() throws IOException {
        assertThat(request("GET /d3.js"))
                .contains(USUAL_HEADERS)
                .contains("Content-Type: text/javascript; charset=utf-8\n")
                .doesNotContain("Jetty")
                .endsWith(Assets.text("d3.js"));
        assertThat(request("HEAD /d3.js"))
                .startsWith("HTTP/1.1 200")
                .endsWith("\n\n")
                .hasSizeLessThan(500);
        assertThat(request("POST /health")).startsWith("HTTP/1.1 405").contains("Allow: GET\n");
        assertThat(request("GET /a%2Fb//c")).startsWith("HTTP/1.1 404").endsWith("\"status\":\"INVALID\"}\n");
        assertThat(List.of(request("GET /a/../health"), request("GET /health;a")))
                .allMatch(text -> text.startsWith("HTTP/1.1 404"));
        assertThat(request("GET /%zz")).startsWith("HTTP/1.1 400");
        assertThat(request("GET / oops"))
                .contains(USUAL_HEADERS)
                .contains("Content-Type: application/json\n", "{\"message\":\"the request was refused");
        assertThat(request("GET /" + "x".repeat(17_000)))
                .startsWith("HTTP/1.1 414")
                .endsWith("\"INVALID\"}\n");
    }

    @Test
    void aConnectionOutlivesARefusalThatCameBeforeItsBody() throws IOException {
        RawClient client = connect().send("POST /health HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\n");
        assertThat(client.line()).startsWith("HTTP/1.1 405");
        client.send("{}GET /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
        assertThat(client.rest()).endsWith("{\"status\":\"OK\"}\n");
    }

    @Test
    void aClientThatExpectsToBeAskedForItsBodyIs() throws Exception {
        String head =
                " HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 15\r\nConnection: close\r\n\r\n";
        assertThat(connect().send("POST /health" + head).rest()).startsWith("HTTP/1.1 405");
        RawClient client = connect().send("POST /v1/query" + head);
        assertThat(client.line()).startsWith("HTTP/1.1 100");
        client.send("{\"network\":\"n\"}");
        job.give(Answers.of(job.nextId(), "n", Status.UNKNOWN_NETWORK));
        assertThat(client.rest()).contains("HTTP/1.1 404");
    }

    @Test
    void aPatternsAnswersComeByNetworkWithTheClosingRecordLast() throws Exception {
        RawClient client = connect().post("{'network':'*'}");
        String id = job.nextId();
        List.of("b", "a").forEach(network -> job.giveEvent(id, network, 0, 1));
        job.give(Answers.closing(id, "*", 2));
        assertThat(client.rest()).containsSubsequence("\n[{", "\"a\"", "\"b\"", "\"answered\":2", "}]");
    }

    private String askForCsv(Answer answer) throws Exception {
        RawClient client = connect()
                .send(
                        "POST /v1/query HTTP/1.0\r\nHost: localhost\r\nAccept: text/csv\r\nContent-Length: 15\r\n\r\n{\"network\":\"n\"}");
        answer.setId(job.nextId());
        job.give(answer);
        return client.rest();
    }

    @Test
    void anAnswerComesAsCsvThatASpreadsheetDoesNotRunAndARefusalAsJson() throws Exception {
        Answer answer = Answers.of("", "n", Status.OK);
        answer.setAlerts(List.of(new Alert(
                AlertType.SPIKE, List.of("=1+1", "NO2"), null, null, null, 3L, 4L, 3L, false, 7.0, 2.0, 1.5)));
        assertThat(askForCsv(answer))
                .contains("Content-Type: text/csv; charset=utf-8\n", "\nid,network,", ",n,spike,'=1+1,NO2,");
        assertThat(askForCsv(Answers.refusal("", "n", Status.INVALID, "too long")))
                .startsWith("HTTP/1.1 400")
                .contains("Content-Type: application/json\n", "\"message\":\"too long\"");
    }

    @Test
    void onlyTheExplorersOwnFilesAreServed() throws IOException {
        assertThat(request("GET /explorer/explorer.js")).startsWith("HTTP/1.1 200");
        for (String path : List.of("explorer/none.js", "explorer/../report.html", "Gateway.class", "explorer/")) {
            assertThat(request("GET /" + path)).as(path).startsWith("HTTP/1.1 404");
        }
    }

    private String periods(Status... statuses) throws Exception {
        RawClient client = connect().post("{'network':'n','each':'1d'}");
        String id = job.nextId();
        for (int period = 0; period < statuses.length; period++) {
            Answer answer = Answers.of(id, "n", statuses[period]);
            answer.setSequence((long) period);
            answer.setFinal$(period == statuses.length - 1);
            job.give(answer);
        }
        return client.rest();
    }

    @Test
    void periodsComeAsAListUnlessTheirQueryIsRefused() throws Exception {
        assertThat(periods(Status.OK)).startsWith("HTTP/1.1 200").contains("\n[{");
        assertThat(periods(Status.OK, Status.EMPTY, Status.INVALID))
                .startsWith("HTTP/1.1 200")
                .containsSubsequence("\n[{", "\"OK\"", "\"EMPTY\"", "\"INVALID\"", "}]");
        assertThat(periods(Status.INVALID)).startsWith("HTTP/1.1 400").contains("\n{");
    }

    @Test
    void queriesInFlightAreLimitedAndTakeNoThreads() throws Exception {
        int threads = Thread.activeCount();
        List<String> ids = new ArrayList<>();
        List<RawClient> streams = new ArrayList<>();
        for (int i = 0; i < QueryRoute.MAX_QUERIES; i++) {
            connect().post("{'network':'n'}");
            ids.add(job.nextId());
        }
        for (int i = 0; i < QueryRoute.MAX_STREAMS; i++) {
            streams.add(connect().post(STANDING));
            ids.add(job.nextId());
        }
        assertThat(Thread.activeCount() - threads)
                .isLessThan(24 + Runtime.getRuntime().availableProcessors());
        assertThat(connect().post("{'network':'n'}").rest())
                .startsWith("HTTP/1.1 429")
                .contains("128 queries");
        assertThat(connect().post(STANDING).rest()).startsWith("HTTP/1.1 429").contains("64 standing");
        job.give(Answers.of(ids.remove(0), "n", Status.OK));
        connect().post("{'network':'n'}");
        ids.add(job.nextId());
        assertThat(streams.get(0).line()).startsWith("HTTP/1.1 200");
        gateway.close();
        assertThat(job.cancelled).containsExactlyInAnyOrderElementsOf(ids);
    }

    @Test
    void aChannelThatBlocksOrFailsLeavesTheServerAnswering() throws IOException {
        CompletableFuture<Void> resume = new CompletableFuture<>();
        job.beforeSend = () -> {
            resume.join();
            throw new IllegalStateException("no broker");
        };
        List<RawClient> clients = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            clients.add(connect().post(i % 2 == 0 ? STANDING : "{'network':'n'}"));
        }
        assertThat(health()).startsWith("HTTP/1.1 200");
        resume.complete(null);
        for (RawClient client : clients) {
            assertThat(client.rest()).startsWith("HTTP/1.1 500").contains("no broker");
        }
    }

    @Test
    void aStreamEndsWithTheJob() throws Exception {
        RawClient client = connect().post(STANDING);
        job.giveEvent(job.nextId(), "n", 0, 1);
        assertThat(client.event().getId()).isEqualTo("standing");
        job.up = false;
        assertThat(client.event()).isNull();
    }

    @Test
    void aPortThatIsTakenIsNamed() {
        int port = gateway.uri().getPort();
        assertThatThrownBy(() -> new Gateway(
                        new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
                        null,
                        new QueryClient(new ScriptedJob()),
                        () -> true))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("cannot listen on port " + port);
    }
}
