package io.tucket.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tucket.avro.Answer;
import io.tucket.avro.ControlMessage;
import io.tucket.avro.DataMessage;
import io.tucket.avro.Reading;
import io.tucket.avro.Status;
import io.tucket.job.JobOptions;
import io.tucket.wire.AnswerJoiner;
import io.tucket.wire.Answers;
import io.tucket.wire.Numbers;
import io.tucket.wire.Records;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WireFormatTest {
    private static final Reading READING = new Reading("n", 5L, List.of("007"), Map.of("x", 1.5));

    private final List<byte[]> schemas = new CopyOnWriteArrayList<>();
    private HttpServer registry;

    /** Stands in for Confluent's registry, by its documented API. */
    @BeforeEach
    void startRegistry() throws IOException {
        registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/subjects/t-value/versions", exchange -> {
            schemas.add(exchange.getRequestBody().readAllBytes());
            respond(exchange, 200, ("{\"id\":" + (schemas.size() - 1) + "}").getBytes(UTF_8));
        });
        registry.createContext("/schemas/ids/", exchange -> {
            int id = Integer.parseInt(exchange.getRequestURI().getPath().substring("/schemas/ids/".length()));
            respond(exchange, id < schemas.size() ? 200 : 404, id < schemas.size() ? schemas.get(id) : new byte[1]);
        });
        registry.start();
    }

    private static void respond(HttpExchange exchange, int code, byte[] body) throws IOException {
        exchange.sendResponseHeaders(code, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    @AfterEach
    void stopRegistry() {
        registry.stop(0);
    }

    private WireFormat format(JobOptions.Format kind) {
        return WireFormat.of(new Configuration()
                .set(JobOptions.FORMAT, kind)
                .set(
                        JobOptions.REGISTRY,
                        "http://127.0.0.1:" + registry.getAddress().getPort()));
    }

    @ParameterizedTest
    @EnumSource
    void recordsComeBackAndNoneIsTooLarge(JobOptions.Format kind) {
        assertThat(format(kind).data(format(kind).encode("t", new DataMessage(READING))))
                .isEqualTo(READING);
        assertThat(format(kind).control(format(kind).encode("t", new ControlMessage(Records.query("q", "n")))))
                .isEqualTo(Records.query("q", "n"));
        Answer large = Answers.of("\u0001".repeat(500), "n", Status.OK);
        large.setCore(
                Numbers.array(new int[] {50_000}, new Random(1).doubles(50_000).toArray()));
        WireFormat format = format(kind);
        List<byte[]> parts = format.encodeAnswer("t", large, 131_072);
        assertThat(parts)
                .hasSizeGreaterThan(2)
                .allSatisfy(part -> assertThat(part.length).isLessThanOrEqualTo(131_072));
        AnswerJoiner joiner = new AnswerJoiner();
        assertThat(parts.stream().flatMap(part -> joiner.add(format.output(part, new Answer())).stream()))
                .containsExactly(large);
    }

    @Test
    void anUnknownSchemaIsABadRecordButAnOutageIsNot() {
        WireFormat format = format(JobOptions.Format.CONFLUENT);
        assertThat(format.data(format.encode("t", READING)))
                .as("with no envelope")
                .isEqualTo(READING);
        assertThatThrownBy(() -> format.data(new byte[] {0, 0, 0, 0, 9, 0}))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("no schema 9");
        registry.stop(0);
        assertThatThrownBy(() -> format.data(new byte[] {0, 0, 0, 0, 9, 0})).isInstanceOf(UncheckedIOException.class);
    }
}
