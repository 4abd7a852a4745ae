package io.tucket.e2e;

import static io.tucket.e2e.Simulated.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.protocol.Records;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The advice for a network that cannot be revised works on the real cluster, and so do uploads through a gateway. */
class RebuildIT {
    private static final SimulatedNetwork WIDE = new SimulatedNetwork(160, 120, 3, 1);

    @TempDir
    Path folder;

    @Test
    void aRebuiltSavepointTakesWhatCompressionRefusedAndUploadsGoOn() throws Exception {
        Cluster cluster = Cluster.shared();
        Withdrawal withdrawal =
                new Withdrawal("wide", new WithdrawnCells("1970-01-01T02:00Z", "1970-01-01T05:00Z", null));
        try (Topics topics = new Topics(cluster, "rebuild", "avro");
                Program gateway = Program.tucket("serve", "--port", 0, "--writable", topics.flags())) {
            String savepoint;
            URI server;
            try (Cluster.Job job = cluster.new Job(topics.flags())) {
                sendWide(topics, "wide", false, IntStream.range(0, 20));
                topics.send(Stream.of(withdrawal));
                DeadLetter refusal = Program.until(
                        "the refusal",
                        () -> topics.read("dead-letters", DeadLetter::new).stream()
                                .findFirst());
                assertThat(refusal.getMessage()).contains("tucket savepoint rewrite --exact-slices");

                sendWide(topics, "in-order", true, IntStream.range(0, 20));
                sendWide(topics, "reversed", true, IntStream.range(0, 20).map(hour -> 19 - hour));
                assertThat(topics.statusOnce("reversed", status -> status.getSlices() == 20)
                                .getRevision())
                        .isPositive();
                assertThat(topics.ask(Records.query("q", "reversed", 0, 20)).getFactors())
                        .isNotEmpty()
                        .isEqualTo(topics.ask(Records.query("q", "in-order", 0, 20))
                                .getFactors());

                server = gateway.address();
                assertThat(upload(
                                server,
                                "",
                                "time,station,PM10,O3",
                                "08:00,north,31,61",
                                "08:00,south,28,58",
                                "09:00,north,35,65"))
                        .contains("\"sent\":3");
                topics.statusOnce("city", status -> status.getSlices() == 2);
                savepoint = job.stopWithSavepoint();
            }

            Path rebuilt = folder.resolve("rebuilt");
            Program.tucket(
                            "savepoint",
                            "rewrite",
                            savepoint,
                            "--network",
                            "wide",
                            "--exact-slices",
                            "--output",
                            rebuilt)
                    .output();
            try (Cluster.Job job = cluster.new Job("-s", rebuilt, topics.flags())) {
                topics.send(Stream.of(withdrawal));
                topics.statusOnce("wide", status -> status.getSlices() == 17);
                assertThat(topics.ask(Records.query("q", "wide", 0, 17)).getStatus())
                        .isEqualTo(Status.OK);

                assertThat(upload(
                                server,
                                "&revise&grow",
                                "time,station,PM10,O3,NO2",
                                "09:00,south,30,60,17",
                                "10:00,north,33,63,14"))
                        .contains("\"sent\":2");
                topics.statusOnce("city", status -> status.getSlices() == 3 && status.getRevision() > 0);
                assertThat(RevisionsIT.observedReadings(topics.ask(Records.query("q", "city", QueryKind.READINGS))))
                        .containsExactly(
                                31.0, 61.0, null, 28.0, 58.0, null, 35.0, 65.0, null, 30.0, 60.0, 17.0, 33.0, 63.0,
                                14.0, null, null, null);
                assertThat(topics.read("dead-letters", DeadLetter::new)).hasSize(1);
                assertThat(job.failures()).isEmpty();
            }
        }
    }

    private static void sendWide(Topics topics, String network, boolean exactSlices, IntStream hours) {
        topics.send(Stream.of(Definition.newBuilder(Records.definition(network, WIDE.shape()))
                .setStep("1h")
                .setRevise("all")
                .setExactSlices(exactSlices)
                .setStoredRanks(List.of(4, 4, 4))
                .build()));
        topics.send(hours.mapToObj(hour -> Records.slice(network, hour * HOUR, WIDE.shape(), WIDE.slice(hour))));
        topics.send(Stream.of(new Flush(network)));
    }

    private static String upload(URI server, String parameters, String header, String... rows) throws Exception {
        return Program.http(
                server.resolve("v1/data?network=city" + parameters),
                Stream.of(rows).map(row -> "2026-01-05 " + row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }
}
