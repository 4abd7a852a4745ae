package io.tucket.benchmarks;

import io.tucket.job.JobOptions;
import io.tucket.job.kafka.KafkaSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.flink.configuration.ConfigOption;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The least time that any job could take: plain Kafka clients that answer each query at once, and decode nothing. */
final class KafkaEcho implements AutoCloseable {
    private static final Duration POLL = Duration.ofSeconds(1);

    private final KafkaSettings kafka = ClusterJob.withOwnTopics("echo", "avro");
    private final ExecutorService readers = Executors.newCachedThreadPool();
    private final KafkaProducer<byte[], byte[]> data = producer(ClusterJob.DATA_LINGER_MILLIS);
    private final KafkaProducer<byte[], byte[]> queries = producer(0);
    private final KafkaProducer<byte[], byte[]> answers = producer(0);
    private volatile CompletableFuture<Boolean> answered = new CompletableFuture<>();
    private volatile boolean closed;

    KafkaEcho(byte[] answer) throws IOException {
        kafka.topics()
                .prepare(kafka.options())
                .requirePresent(List.of(JobOptions.DATA_TOPIC, JobOptions.QUERY_TOPIC, JobOptions.ANSWER_TOPIC));
        read(JobOptions.DATA_TOPIC, () -> {});
        read(JobOptions.QUERY_TOPIC, () -> send(answers, JobOptions.ANSWER_TOPIC, answer));
        read(JobOptions.ANSWER_TOPIC, () -> answered.complete(true));
    }

    private KafkaProducer<byte[], byte[]> producer(int lingerMillis) {
        return new KafkaProducer<>(kafka.producer(lingerMillis), new ByteArraySerializer(), new ByteArraySerializer());
    }

    private void read(ConfigOption<String> topic, Runnable onRecord) {
        KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(kafka.consumer(), new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.assign(List.of(new TopicPartition(kafka.options().get(topic), 0)));
        consumer.seekToBeginning(consumer.assignment());
        readers.execute(() -> {
            try (consumer) {
                while (!closed) {
                    consumer.poll(POLL).forEach(_record -> onRecord.run());
                }
            }
        });
    }

    private void send(KafkaProducer<byte[], byte[]> producer, ConfigOption<String> topic, byte[] value) {
        Future<?> unused = producer.send(new ProducerRecord<>(kafka.options().get(topic), 0, null, value));
    }

    void feed(byte[] slice) {
        send(data, JobOptions.DATA_TOPIC, slice);
    }

    /** Waits for the answer. */
    void ask(byte[] query) {
        answered = new CompletableFuture<>();
        send(queries, JobOptions.QUERY_TOPIC, query);
        answered.orTimeout(2, TimeUnit.MINUTES).join();
    }

    @Override
    public void close() {
        closed = true;
        readers.shutdown();
        List.of(data, queries, answers).forEach(KafkaProducer::close);
    }
}
