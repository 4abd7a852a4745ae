package io.tucket.job.kafka;

import static java.util.Objects.requireNonNullElse;

import io.tucket.job.JobOptions;
import io.tucket.wire.Limits;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the job and its clients must agree on. */
public final class KafkaSettings {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaSettings.class);
    private static final int MIN_RECORD_BYTES = 128 * 1024;
    private static final int ADMIN_TIMEOUT_MILLIS = 15_000;

    final ReadableConfig options;
    final WireFormat format;
    final int maxRecordBytes;
    private final Properties common = new Properties();

    public KafkaSettings(ReadableConfig options) throws IOException {
        this.options = options;
        format = WireFormat.of(options);
        maxRecordBytes = (int) Math.min(options.get(JobOptions.MAX_RECORD).getBytes(), Limits.MAX_RECORD_BYTES);
        if (maxRecordBytes < MIN_RECORD_BYTES) {
            throw new IllegalArgumentException(
                    JobOptions.MAX_RECORD.key() + " must be at least 128kb, which a dead letter needs");
        }
        if (options.getOptional(JobOptions.PROPERTIES_FILE).isPresent()) {
            try (Reader in = Files.newBufferedReader(Path.of(options.get(JobOptions.PROPERTIES_FILE)))) {
                common.load(in);
            }
        }
        common.putAll(options.get(JobOptions.PROPERTIES));
        common.put("bootstrap.servers", JobOptions.required(options, JobOptions.SERVERS));
    }

    Properties consumer() {
        return with(Map.of("isolation.level", "read_committed", "allow.auto.create.topics", "false"));
    }

    Properties producer(int lingerMillis) {
        return with(Map.of(
                "linger.ms",
                String.valueOf(lingerMillis),
                "max.request.size",
                String.valueOf(maxRecordBytes + MIN_RECORD_BYTES)));
    }

    private Properties with(Map<String, String> defaults) {
        Properties properties = new Properties();
        properties.putAll(defaults);
        properties.putAll(common);
        return properties;
    }

    /**
     * Creates the topics that are missing, if that is allowed.
     *
     * @throws IllegalArgumentException if no broker answers
     */
    void prepareTopics() {
        Map<String, String> timeouts = Map.of(
                "default.api.timeout.ms",
                String.valueOf(ADMIN_TIMEOUT_MILLIS),
                "request.timeout.ms",
                String.valueOf(ADMIN_TIMEOUT_MILLIS));
        try (Admin admin = Admin.create(with(timeouts))) {
            Set<String> present = admin.listTopics().names().get();
            for (ConfigOption<String> topic : List.of(
                    JobOptions.DATA_TOPIC,
                    JobOptions.QUERY_TOPIC,
                    JobOptions.ANSWER_TOPIC,
                    JobOptions.DEAD_LETTER_TOPIC)) {
                if (options.get(JobOptions.CREATE_TOPICS) && !present.contains(options.get(topic))) {
                    // One partition keeps a cancel behind its query.
                    create(
                            admin,
                            new NewTopic(
                                    options.get(topic),
                                    topic.equals(JobOptions.QUERY_TOPIC) ? Optional.of(1) : Optional.empty(),
                                    Optional.empty()));
                }
            }
        } catch (ExecutionException | KafkaException e) {
            throw new IllegalArgumentException(
                    "Kafka at " + options.get(JobOptions.SERVERS) + " cannot be reached: "
                            + requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while talking to Kafka", e);
        }
    }

    private static void create(Admin admin, NewTopic topic) throws InterruptedException {
        try {
            admin.createTopics(List.of(topic)).all().get();
        } catch (ExecutionException e) {
            LOG.warn("The topic {} was not created: {}", topic.name(), e.getMessage());
        }
    }
}
