package io.tucket.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Records;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged serve, with clients that stop reading and with a kill. */
@Timeout(600)
class GatewayIT {
    private static final int FEATURES = 5;
    private static final SimulatedNetwork NETWORK = new SimulatedNetwork(200, FEATURES, 3, 1);

    @TempDir
    Path folder;

    /** A standing query's connection, which reads only when the test says. */
    private static final class Events implements Closeable {
        private final Socket socket = new Socket();
        private final BufferedReader in;

        Events(URI server, String query) throws IOException {
            socket.setReceiveBufferSize(64 * 1024);
            socket.connect(new InetSocketAddress(server.getHost(), server.getPort()));
            // HTTP/1.0 has no chunks to take apart.
            socket.getOutputStream()
                    .write(("POST /v1/query HTTP/1.0\r\nHost: localhost\r\nContent-Length: " + query.length()
                                    + "\r\n\r\n" + query.replace('\'', '"'))
                            .getBytes(UTF_8));
            in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        }

        Answer next() throws IOException {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (line.startsWith("data: ")) {
                    return Json.read(line.substring("data: ".length()).getBytes(UTF_8), new Answer());
                }
            }
            throw new AssertionError("the stream has ended");
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }

    private static void writeHours(Path file, int from, int to) throws IOException {
        StringBuilder text = new StringBuilder("time,station,a,b,c,d,e");
        for (int hour = from; hour < to; hour++) {
            float[] slice = NETWORK.slice(hour);
            for (int cell = 0; cell < slice.length; cell++) {
                if (cell % FEATURES == 0) {
                    text.append('\n')
                            .append(Instant.ofEpochSecond(3_600L * hour))
                            .append(",s")
                            .append(cell / FEATURES);
                }
                text.append(',').append(slice[cell]);
            }
        }
        Files.writeString(file, text.append('\n'));
    }

    private static void untilStatus(URI server, Predicate<NetworkStatus> reached) throws Exception {
        Program.until("the network's status", () -> {
            String body = Program.http(server.resolve("v1/query"), "{\"network\":\"city\",\"kind\":\"status\"}");
            return Optional.ofNullable(
                            Json.read(body.getBytes(UTF_8), new Answer()).getNetworks())
                    .map(networks -> networks.get(0))
                    .filter(reached);
        });
    }

    /** The answers come to 720 MB, and to 1.8 GB as JSON. */
    @Test
    void threeStandingQueriesThatNobodyReadsLeaveASmallHeapServing() throws Exception {
        writeHours(folder.resolve("first.csv"), 0, 600);
        String query = "{'network':'city','last':600,'every':1,'reconstruct':{}}";
        try (Program serve = new Program(
                Map.of("TUCKET_JAVA_OPTS", "-Xmx448m"),
                Program.launcher(),
                List.of("serve", "--watch", folder, "--network", "city", "--port", 0, "--client-timeout", "1h"),
                List.of("--warm-up", "1s"))) {
            URI server = serve.address();
            untilStatus(server, status -> status.getSlices() == 600);
            try (Events first = new Events(server, query);
                    Events _second = new Events(server, query);
                    Events _third = new Events(server, query)) {
                untilStatus(server, status -> status.getQueries() == 3);
                writeHours(folder.resolve("second.csv"), 600, 700);
                untilStatus(server, status -> status.getSlices() == 700);
                assertThat(Program.http(server.resolve("health"), null)).contains("OK");
                List<Long> ends = new ArrayList<>();
                while (!ends.contains(700L)) {
                    Answer answer = first.next();
                    assertThat(answer.getReconstruction().getValues().getShape())
                            .containsExactly(600, 200, FEATURES);
                    ends.add(answer.getToIndex());
                }
                assertThat(ends).startsWith(600L).isSorted().hasSizeLessThan(101);
            }
            untilStatus(server, status -> status.getQueries() == 0);
            assertThat(serve.messages()).doesNotContainIgnoringCase("memory", "jetty", "WARN ");
        }
    }

    @Test
    void aLeaseKeepsAStandingQueryUntilItsGatewayIsKilled() throws Exception {
        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, "leases", "avro");
                Cluster.Job job = cluster.new Job("-p", 1, topics.flags());
                Program serve = Program.tucket("serve", "--port", 0, topics.clientFlags())) {
            topics.send(Stream.of(Records.definition("city", NETWORK.shape())));
            topics.send(IntStream.range(0, 10)
                    .mapToObj(hour -> Records.slice("city", null, NETWORK.shape(), NETWORK.slice(hour))));
            topics.statusOnce("city", status -> status.getSlices() == 10);
            askFollowsUntilAnotherClientCancels(topics);
            try (Events events = new Events(serve.address(), "{'network':'city','every':1,'lease':'5s'}")) {
                assertThat(events.next().getToIndex()).isEqualTo(10);
                // Longer than the lease, which only renewals can have kept.
                Thread.sleep(8_000);
                topics.send(Stream.of(Records.slice("city", null, NETWORK.shape(), NETWORK.slice(10))));
                assertThat(events.next())
                        .extracting(Answer::getStatus, Answer::getSequence, Answer::getToIndex)
                        .containsExactly(Status.OK, 1L, 11L);
                assertThat(topics.statusOnce("city", _status -> true).getQueries())
                        .isEqualTo(1);
                serve.kill();
            }
            topics.statusOnce("city", status -> status.getQueries() == 0);
            Program.until(
                    "the query's last answer",
                    () -> topics.read("answers", Answer::new).stream()
                            .filter(answer -> !answer.getId().equals("live")
                                    && answer.getStatus() == Status.EXPIRED
                                    && answer.getFinal$())
                            .findFirst());
            assertThat(job.failures()).isEmpty();
        }
    }

    private void askFollowsUntilAnotherClientCancels(Topics topics) throws Exception {
        Path queries =
                Files.writeString(folder.resolve("live.jsonl"), "{\"id\":\"live\",\"network\":\"city\",\"every\":1}");
        try (Program ask = Program.tucket("ask", "--queries", queries, topics.clientFlags())) {
            topics.answers("live", 1);
            topics.send(Stream.of(Records.query("live", "city", QueryKind.CANCEL)));
            assertThat(ask.answers()).extracting(Answer::getFinal$).containsExactly(false, true);
        }
    }
}
