package io.tucket.e2e;

import io.tucket.avro.Answer;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.job.kafka.KafkaSettings;
import io.tucket.job.kafka.WireFormat;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.protocol.client.PendingQuery;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.kafka.KafkaRunner;
import io.tucket.runners.kafka.KafkaSender;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One test's own topics, with a client on them. */
final class Topics implements AutoCloseable {
    private final String servers;
    private final String prefix;
    private final Map<String, String> options = new TreeMap<>();
    private final WireFormat format;
    private final KafkaSender sender;
    private final KafkaRunner channel;
    private final QueryClient client;

    Topics(Cluster cluster, String prefix, String formatName) throws IOException {
        this.prefix = prefix;
        servers = cluster.kafka();
        Stream.of("data", "queries", "answers", "dead-letters")
                .forEach(topic -> options.put("tucket.kafka.topic." + topic, prefix + "-" + topic));
        options.putAll(Map.of(
                "tucket.kafka.servers", servers, "tucket.kafka.group", prefix, "tucket.kafka.format", formatName));
        KafkaSettings settings = new KafkaSettings(Configuration.fromMap(options));
        format = WireFormat.of(Configuration.fromMap(options));
        sender = new KafkaSender(settings, 5);
        channel = new KafkaRunner(settings);
        client = new QueryClient(channel);
    }

    /** Both flink and tucket take them. */
    List<String> flags() {
        return options.entrySet().stream()
                .map(option -> "-D" + option.getKey() + "=" + option.getValue())
                .toList();
    }

    /** For tucket alone. Only --kafka makes its launcher use the class-data archive that holds Kafka's clients. */
    List<String> clientFlags() {
        return Stream.concat(
                        Stream.of("--kafka", servers),
                        flags().stream().filter(flag -> !flag.startsWith("-Dtucket.kafka.servers=")))
                .toList();
    }

    void send(Stream<? extends SpecificRecordBase> records) {
        records.forEach(record -> {
            if (record instanceof Query query) {
                sender.query(query);
            } else {
                sender.feed(Inbound.of(record));
            }
        });
        sender.complete();
    }

    void sendRaw(String topic, String key, byte[] value) throws Exception {
        try (KafkaProducer<String, byte[]> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", servers),
                new org.apache.kafka.common.serialization.StringSerializer(),
                new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(prefix + "-" + topic, key, value))
                    .get();
        }
    }

    Answer ask(Query query) throws Exception {
        return new PendingQuery(client::ask, query)
                .answers()
                .get(4, TimeUnit.MINUTES)
                .get(0);
    }

    NetworkStatus statusOnce(String network, Predicate<NetworkStatus> reached) throws Exception {
        return Program.until(
                "the status of " + network,
                () -> Stream.ofNullable(ask(Records.query("", network, QueryKind.STATUS))
                                .getNetworks())
                        .flatMap(List::stream)
                        .filter(reached)
                        .findFirst());
    }

    /** All that is committed to an output topic. */
    <T extends SpecificRecordBase> List<T> read(String topic, Supplier<T> empty) {
        // Closing waits for the last fetch, which the broker would hold for 500 ms.
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", servers, "isolation.level", "read_committed", "fetch.max.wait.ms", 10),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(prefix + "-" + topic).stream()
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            List<T> records = new ArrayList<>();
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(200))
                        .forEach(record -> records.add(format.output(record.value(), record.headers(), empty.get())));
            }
            return records;
        }
    }

    List<Answer> answers(String idPattern, int atLeast) throws Exception {
        return Program.until(
                "answers " + idPattern,
                () -> Optional.of(read("answers", Answer::new).stream()
                                .filter(answer -> answer.getId().matches(idPattern))
                                .toList())
                        .filter(found -> found.size() >= atLeast));
    }

    @Override
    public void close() {
        channel.close();
        sender.close();
    }
}
