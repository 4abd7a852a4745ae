package io.tucket.e2e;

import static io.tucket.e2e.Simulated.definition;
import static io.tucket.e2e.Simulated.hours;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Flush;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.CompressionType;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

/** The cluster jar holds all that its code needs and Flink's lib folder lacks. */
class ClusterJarIT {
    @Test
    void allThatTucketCanReachIsInTheJarOrInFlinkOrInTheJdk() throws Exception {
        Map<String, String> missing = missing(Program.ROOT.resolve("job/target/tucket-job-cluster.jar"));
        assertThat(missing.entrySet().stream().map(Object::toString))
                .as("what job/pom.xml must add to the cluster jar, and what needs it")
                .isEmpty();
    }

    @Test
    void theConvertersAndTheirLibrariesAreNotInTheJar() throws IOException {
        try (ZipFile jar = new ZipFile(
                Program.ROOT.resolve("job/target/tucket-job-cluster.jar").toFile())) {
            assertThat(jar.stream().map(ZipEntry::getName))
                    .contains("io/tucket/formats/input/Converter.class")
                    .noneMatch(
                            name -> name.matches(
                                    "(io/tucket/converters|org/apache/(parquet|hadoop)|io/jhdf|org/dhatim|com/fasterxml/aalto|org/brotli)/.*"));
        }
    }

    @Test
    void release1LackedHipparchus() throws Exception {
        assertThat(missing(Release1.clusterJar()))
                .hasEntrySatisfying(
                        "org/hipparchus/clustering/KMeansPlusPlusClusterer",
                        chain -> assertThat(chain).startsWith("io/tucket/core/"));
    }

    /** Users put JCuda in the lib folder themselves, since it loads once per JVM. */
    private static Map<String, String> missing(Path jar) throws IOException, InterruptedException {
        Path flink = Path.of(new Program(Map.of(), Program.ROOT.resolve("deploy/local-cluster"), "flink-home")
                .output()
                .strip());
        Map<String, String> missing = Linkage.missing(jar, flink.resolve("lib"));
        missing.keySet().removeIf(name -> name.startsWith("jcuda/"));
        return missing;
    }

    /** The codecs load native libraries, which no check of classes sees. */
    @Test
    void theJobReadsEveryKafkaCodec() throws Exception {
        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, "codecs", "json");
                Cluster.Job job = cluster.new Job(topics.flags(), "-Dtucket.kafka.properties.compression.type=zstd")) {
            for (CompressionType codec : CompressionType.values()) {
                try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", cluster.kafka(), "compression.type", codec.name),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
                    String network = codec.name;
                    List<SpecificRecordBase> records = new ArrayList<>(List.of(definition(network)));
                    hours(network, 0, 20).forEach(records::add);
                    records.add(new Flush(network));
                    for (SpecificRecordBase record : records) {
                        producer.send(new ProducerRecord<>("codecs-data", network.getBytes(UTF_8), Json.bytes(record)))
                                .get();
                    }
                }
                topics.statusOnce(codec.name, status -> status.getSlices() == 20);
                Simulated.assertEqualsTheLibrary(topics.ask(Records.query("q", codec.name, 0, 20)));
            }
            assertThat(job.failures()).isEmpty();
        }
    }
}
