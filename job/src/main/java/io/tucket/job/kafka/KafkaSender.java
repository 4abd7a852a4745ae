package io.tucket.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.avro.ControlMessage;
import io.tucket.avro.DataMessage;
import io.tucket.avro.Query;
import io.tucket.avro.Slice;
import io.tucket.job.JobOptions;
import io.tucket.wire.Messages;
import io.tucket.wire.SliceParts;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Writes data and queries to a deployed job's topics. */
public final class KafkaSender implements AutoCloseable {
    private final KafkaSettings kafka;
    private final KafkaProducer<byte[], byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** @param lingerMillis how long a record may wait for others to share its batch */
    public KafkaSender(KafkaSettings kafka, int lingerMillis) {
        this.kafka = kafka;
        kafka.prepareTopics();
        producer =
                new KafkaProducer<>(kafka.producer(lingerMillis), new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Keyed by network, so that a definition, its data and its flush keep their order. */
    public void data(SpecificRecordBase record) {
        List<? extends SpecificRecordBase> parts = record instanceof Slice slice
                ? SliceParts.split(slice, kafka.format.sliceBytes(kafka.maxRecordBytes))
                : List.of(record);
        parts.forEach(
                part -> send(kafka.options.get(JobOptions.DATA_TOPIC), Messages.network(part), new DataMessage(part)));
    }

    public void query(Query query) {
        send(kafka.options.get(JobOptions.QUERY_TOPIC), query.getId(), new ControlMessage(query));
    }

    private void send(String topic, String key, SpecificRecordBase message) {
        throwFailure();
        Future<?> unused = producer.send(
                new ProducerRecord<>(topic, key.getBytes(UTF_8), kafka.format.encode(topic, message)),
                (_where, error) -> failure.compareAndSet(null, error));
    }

    /** Returns once the broker has all that was sent. */
    public void flush() {
        producer.flush();
        throwFailure();
    }

    private void throwFailure() {
        Exception error = failure.getAndSet(null);
        if (error != null) {
            throw new IllegalStateException("Kafka did not take a record: " + error.getMessage(), error);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(10));
    }
}
