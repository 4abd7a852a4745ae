package io.tucket.benchmarks;

import io.tucket.avro.DataMessage;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Mode;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.job.JobOptions;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * How fast a job takes readings from Kafka. A round's readings are written in one transaction, so that the job sees
 * them all at once and the producer's work is not timed.
 */
final class ReadingRate implements AutoCloseable {
    static final int HOURS = 1_500;
    private static final int WARMING_SLICES = 15_000;
    private static final String NETWORK = "readings";
    private static final long START = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();
    private static final long HOUR_MILLIS = 3_600_000;

    private final ClusterJob job;
    private final Data data;
    private final List<String> stations;
    private final List<String> features;
    private final String topic;
    private final KafkaProducer<byte[], byte[]> producer;
    private long hours;

    ReadingRate(ClusterJob job, Data data) {
        this.job = job;
        this.data = data;
        stations = labels("station ", data.shape()[0]);
        features = labels("feature ", data.slice(0).length / stations.size());
        topic = job.kafka.options().get(JobOptions.DATA_TOPIC);
        Properties settings = job.kafka.producer(ClusterJob.DATA_LINGER_MILLIS);
        settings.put("transactional.id", topic);
        settings.put("batch.size", "131072");
        producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
        producer.initTransactions();
    }

    private static List<String> labels(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(row -> prefix + row).toList();
    }

    /** Sends whole slices to another network, since the code of an append would otherwise stay cold for many rounds. */
    void warmAppends() {
        job.sender.feed(Inbound.of(Records.definition("warm", data.shape())));
        for (int index = 0; index < WARMING_SLICES; index++) {
            job.sender.feed(Inbound.of(Records.slice("warm", null, data.shape(), data.slice(index))));
        }
        awaitSlice("warm", WARMING_SLICES - 1);
    }

    private void awaitSlice(String network, long index) {
        Query last = Records.query("", network, index, index + 1);
        last.setWait("2m");
        job.ask(last);
    }

    double perSecond(ClusterJob other) throws Exception {
        producer.beginTransaction();
        if (hours == 0) {
            send(Definition.newBuilder()
                    .setNetwork(NETWORK)
                    .setStep("1h")
                    .setModes(List.of(
                            new Mode("station", stations, null, null), new Mode("feature", features, null, null)))
                    .build());
        }
        for (long end = hours + HOURS; hours < end; hours++) {
            sendHour();
        }
        send(new Flush(NETWORK));
        producer.flush();

        double seconds = other.whileStopped(() -> TreeTiming.micros(() -> {
                    producer.commitTransaction();
                    awaitSlice(NETWORK, hours - 1);
                })
                / 1e6);

        NetworkStatus status = job.ask(Records.query("", NETWORK, QueryKind.STATUS))
                .getNetworks()
                .get(0);
        if (status.getAccepted() != hours * stations.size()) {
            throw new IllegalStateException("the job has not taken every reading: " + status);
        }
        return HOURS * stations.size() / seconds;
    }

    private void sendHour() {
        float[] slice = data.slice(hours);
        for (int station = 0; station < stations.size(); station++) {
            Map<String, Double> values = new LinkedHashMap<>();
            for (int feature = 0; feature < features.size(); feature++) {
                // Sensors report a few digits.
                values.put(features.get(feature), Math.round(1e3 * slice[station * features.size() + feature]) / 1e3);
            }
            send(new Reading(NETWORK, START + hours * HOUR_MILLIS, List.of(stations.get(station)), values));
        }
    }

    private void send(SpecificRecordBase record) {
        Future<?> unused = producer.send(job.kafka
                .format()
                .encodeInput(topic, NETWORK, new DataMessage(record))
                .toTopic(topic));
    }

    @Override
    public void close() {
        producer.close();
    }
}
