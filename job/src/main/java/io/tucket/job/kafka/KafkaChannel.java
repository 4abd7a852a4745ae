package io.tucket.job.kafka;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.job.JobOptions;
import io.tucket.wire.QueryChannel;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A deployed job's query and answer topics. */
public final class KafkaChannel implements QueryChannel, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaChannel.class);

    private final KafkaSettings kafka;
    private final KafkaSender sender;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Thread reader = new Thread(this::read, "tucket-answers");
    private volatile Consumer<Answer> listener = _answer -> {};
    private volatile boolean closed;

    public KafkaChannel(KafkaSettings kafka) {
        this.kafka = kafka;
        sender = new KafkaSender(kafka, 0);
        consumer = new KafkaConsumer<>(kafka.consumer(), new ByteArrayDeserializer(), new ByteArrayDeserializer());
        List<TopicPartition> partitions = partitions(kafka.options.get(JobOptions.ANSWER_TOPIC));
        consumer.assign(partitions);
        // Fixed before any query goes out, or a fast answer could be skipped.
        consumer.endOffsets(partitions).forEach(consumer::seek);
        reader.setDaemon(true);
        reader.start();
    }

    /** A topic that was just created takes a moment to show. */
    private List<TopicPartition> partitions(String topic) {
        for (int tries = 0; tries < 50; tries++) {
            List<PartitionInfo> found = consumer.partitionsFor(topic);
            if (!found.isEmpty()) {
                return found.stream()
                        .map(info -> new TopicPartition(topic, info.partition()))
                        .toList();
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
        throw new IllegalArgumentException("the topic " + topic + " does not exist");
    }

    private void read() {
        try (consumer) {
            while (!closed) {
                consumer.poll(Duration.ofSeconds(1)).forEach(this::hear);
            }
        } catch (KafkaException e) {
            if (!closed) {
                LOG.error("The answer topic cannot be read: {}", e.getMessage());
            }
        }
    }

    private void hear(ConsumerRecord<byte[], byte[]> record) {
        try {
            listener.accept(kafka.format.output(requireNonNullElse(record.value(), new byte[0]), new Answer()));
        } catch (IllegalArgumentException | UncheckedIOException e) {
            LOG.warn(
                    "Offset {} of {} is no answer in this format: {}", record.offset(), record.topic(), e.getMessage());
        }
    }

    @Override
    public void send(Query query) {
        sender.query(query);
    }

    @Override
    public void listen(Consumer<Answer> newListener) {
        listener = newListener;
    }

    @Override
    public boolean isUp() {
        return !closed && reader.isAlive();
    }

    @Override
    public void close() {
        closed = true;
        sender.close();
        consumer.wakeup();
    }
}
