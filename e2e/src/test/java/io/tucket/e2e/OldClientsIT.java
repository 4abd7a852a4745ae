package io.tucket.e2e;

import static io.tucket.e2e.Simulated.definition;
import static io.tucket.e2e.Simulated.hours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AvroBytes;
import io.tucket.protocol.codec.ReleasedSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Release 1's send and ask work with this build's job, on topics where new clients use what release 1 lacks. */
class OldClientsIT {
    private static final SimulatedNetwork LARGE = new SimulatedNetwork(12_000, 4, 3, 1);
    private static final String SMALL_RECORDS = "-Dtucket.kafka.max-record-size=128kb";
    private static final String WARNING = "is no answer in this format";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"avro", "json"})
    @Execution(CONCURRENT)
    void oldAndNewClientsShareTopics(String format) throws Exception {
        Release1.home();
        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, "old-clients-" + format, format);
                Cluster.Job job = cluster.new Job("-p", 2, topics.flags(), SMALL_RECORDS)) {
            sendAsRelease1(topics, Stream.concat(Stream.of(definition("old")), hours("old", 0, 40)));
            topics.statusOnce("old", status -> status.getSlices() == 40);

            // While it follows a standing query, it reads every record of the answer topic.
            try (Program follower =
                    Release1.tucket("ask", "--queries", file(Stream.of(standing("follower"))), topics.flags())) {
                topics.answers("follower", 1);
                useNewFields(topics);
                askAsBoth(topics);
                sendAsRelease1(topics, Stream.concat(Stream.of(definition("old")), hours("old", 40, 50)));
                assertThat(topics.answers("follower|leased", 4)).allSatisfy(Simulated::assertEqualsTheLibrary);

                // One record that is no answer shows that a warning would be seen.
                topics.sendRaw("answers", "follower", new byte[] {-1});
                Program.until(
                        "the warning", () -> Optional.of(follower.messages()).filter(text -> text.contains(WARNING)));
                topics.ask(Records.query("follower", "old", QueryKind.CANCEL));
                assertThat(follower.answers()).extracting(Answer::getToIndex).containsExactly(40L, 50L, null);
                assertThat(warnings(follower)).singleElement().asString().contains(WARNING);
            }
            assertThat(topics.read("dead-letters", DeadLetter::new))
                    .extracting(DeadLetter::getReason)
                    .containsExactly(DeadLetterReason.BAD_DEFINITION);
            assertThat(job.failures()).isEmpty();
        }
    }

    private void sendAsRelease1(Topics topics, Stream<? extends SpecificRecordBase> records) throws Exception {
        Release1.tucket("send", file(records), topics.flags()).output();
    }

    private static Query standing(String id) {
        return Query.newBuilder(Records.query(id, "old"))
                .setLast(20L)
                .setEvery(10L)
                .build();
    }

    private static Definition versioned(long version) {
        return Definition.newBuilder(Records.definition("new", LARGE.shape()))
                .setVersion(version)
                .build();
    }

    /** Each field is seen to act, so it was not dropped on the way. */
    private void useNewFields(Topics topics) throws Exception {
        Program.tucket("send", "--definition", file(Stream.of(versioned(7))), topics.clientFlags())
                .output();
        topics.send(Stream.concat(
                Stream.of(versioned(6)),
                IntStream.range(0, 4)
                        .mapToObj(index -> Records.slice("new", null, LARGE.shape(), LARGE.slice(index)))));
        assertThat(topics.statusOnce("new", status -> status.getSlices() == 4)
                        .getDefinition()
                        .getVersion())
                .isEqualTo(7);
        topics.send(Stream.of(
                Query.newBuilder(standing("leased")).setLease("1h").build(),
                Query.newBuilder(standing("lapsing")).setLease("1s").build()));
        Answer last = Program.until(
                "the lease's end",
                () -> topics.answers("lapsing", 1).stream()
                        .filter(Answer::getFinal$)
                        .findFirst());
        assertThat(last.getMessage()).contains("lease");
    }

    private void askAsBoth(Topics topics) throws Exception {
        Path queries = file(Stream.of(
                Query.newBuilder(Records.query("small", "old", 3, 40))
                        .setClusters(3)
                        .setScores(true)
                        .build(),
                Records.query("large", "new", 0, 4),
                Records.query("status", "new", QueryKind.STATUS),
                Records.query("networks", "*", QueryKind.STATUS)));
        Program old = Release1.tucket("ask", "--queries", queries, topics.flags());
        List<Answer> expected = Program.tucket("ask", "--queries", queries, topics.clientFlags())
                .answers();
        assertThat(expected).extracting(Answer::getStatus).hasSize(4).containsOnly(Status.OK);
        assertThat(topics.read("answers", Answer::new)).anyMatch(answer -> answer.getParts() > 1);
        assertThat(expected.get(2).getNetworks().get(0).getDefinition().getVersion())
                .isEqualTo(7);
        assertThat(asRelease1KnowsThem(old.answers())).isEqualTo(asRelease1KnowsThem(expected));
        assertThat(warnings(old)).isEmpty();
    }

    /** By Avro's own resolution, so that the check does not rest on the code that it tests. */
    private static List<GenericRecord> asRelease1KnowsThem(List<Answer> answers) throws IOException {
        GenericDatumReader<GenericRecord> reader = new GenericDatumReader<>(
                Answer.getClassSchema(), ReleasedSchemas.of(1, "Answer").orElseThrow());
        List<GenericRecord> known = new ArrayList<>();
        for (Answer answer : answers) {
            known.add(reader.read(
                    null, DecoderFactory.get().binaryDecoder(AvroBytes.encode(Program.repeatable(answer)), null)));
        }
        return known;
    }

    /** The JVM's own notice of the Vector API is none of Tucket's. */
    private static List<String> warnings(Program program) throws IOException {
        return program.messages()
                .lines()
                .filter(line -> !line.contains("incubator"))
                .toList();
    }

    private Path file(Stream<? extends SpecificRecordBase> records) throws IOException {
        return Files.write(
                Files.createTempFile(folder, "records", ".jsonl"),
                records.map(Release1::json).toList());
    }
}
