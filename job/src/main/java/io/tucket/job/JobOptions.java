package io.tucket.job;

import io.tucket.core.internal.api.BackendOptions;
import io.tucket.engine.EngineOptions;
import io.tucket.protocol.BadInput;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.ReadableConfig;

/** Every option of the cluster job. docs/options.md is generated from them. */
public final class JobOptions {
    /** Where records come from or go. */
    public enum Connector {
        KAFKA,
        FILES
    }

    /** How records are written in Kafka. */
    public enum Format {
        AVRO,
        CONFLUENT,
        JSON
    }

    /** Where a job with no stored offsets starts to read. */
    public enum Start {
        EARLIEST,
        COMMITTED,
        LATEST
    }

    private static final List<ConfigOption<?>> ALL = new ArrayList<>();

    public static final ConfigOption<Connector> SOURCE = declare(
            key("source").enumType(Connector.class).defaultValue(Connector.KAFKA),
            "Where data and queries come from: `kafka` or `files`.");
    public static final ConfigOption<Connector> SINK = declare(
            key("sink").enumType(Connector.class).defaultValue(Connector.KAFKA),
            "Where answers and dead letters go: `kafka` or `files`.");
    public static final ConfigOption<String> DEFINITIONS = text(
            "definitions",
            "A YAML or JSON file of networks, read at submission. A definition is applied again only when it changes.");
    public static final ConfigOption<Boolean> EXACTLY_ONCE = declare(
            key("exactly-once").booleanType().defaultValue(false),
            "Write to Kafka in transactions. An answer then shows at the next checkpoint.");

    public static final ConfigOption<String> SERVERS =
            text("kafka.servers", "Bootstrap servers, as host:port,host:port.");
    public static final ConfigOption<Format> FORMAT = declare(
            key("kafka.format").enumType(Format.class).defaultValue(Format.AVRO),
            "`avro`, `confluent` (Avro with a schema registry) or `json`.");
    public static final ConfigOption<String> REGISTRY = text(
            "kafka.registry.url",
            "The schema registry, for the `confluent` format: one URL, or several separated by commas.");
    public static final ConfigOption<String> REGISTRY_AUTH = text("kafka.registry.basic-auth", "Its user:password.");
    public static final ConfigOption<Duration> REGISTRY_RETRY_TIME = duration(
            "kafka.registry.retry-time",
            Duration.ofSeconds(30),
            "How long a registry that fails is tried again before the job restarts.");
    public static final ConfigOption<String> DATA_TOPIC =
            text("kafka.topic.data", "tucket-data", "Readings, slices, flushes and definitions, keyed by network.");
    public static final ConfigOption<String> QUERY_TOPIC =
            text("kafka.topic.queries", "tucket-queries", "Queries and definitions.");
    public static final ConfigOption<String> ANSWER_TOPIC =
            text("kafka.topic.answers", "tucket-answers", "Answers, keyed by query id.");
    public static final ConfigOption<String> DEAD_LETTER_TOPIC =
            text("kafka.topic.dead-letters", "tucket-dead-letters", "Refused records.");
    public static final ConfigOption<Boolean> CREATE_TOPICS = declare(
            key("kafka.create-topics").booleanType().defaultValue(true),
            "Create missing topics at submission, with room for `max-record-size` and one partition for queries. Otherwise they are refused.");
    public static final ConfigOption<String> GROUP = text(
            "kafka.group",
            "tucket",
            "The consumer group and the prefix of transaction ids. Each job on a broker needs its own.");
    public static final ConfigOption<Start> START = declare(
            key("kafka.start").enumType(Start.class).defaultValue(Start.EARLIEST),
            "Where to read when the restored state has no offsets: `earliest`, `committed` or `latest`.");
    public static final ConfigOption<String> SKIP = text(
            "kafka.skip",
            "Records to make dead letters unread, as `tucket-data:2:8114` or `tucket-data:2:8100-8200`, separated by commas.");
    public static final ConfigOption<MemorySize> MAX_RECORD = size(
            "kafka.max-record-size",
            "900kb",
            "The most for the key, value and headers of a record. Larger answers and slices go in parts. At least 128kb.");
    public static final ConfigOption<Map<String, String>> PROPERTIES = declare(
            key("kafka.properties").mapType().defaultValue(Map.of()),
            "Passed to every Kafka client, one per key: `tucket.kafka.properties.security.protocol`.");
    public static final ConfigOption<Map<String, String>> SECRETS = declare(
            key("kafka.secrets").mapType().defaultValue(Map.of()),
            "The same under a name that Flink hides in its logs and REST API: `tucket.kafka.secrets.ssl.keystore.key`.");
    public static final ConfigOption<String> PROPERTIES_FILE =
            text("kafka.properties-file", "A file of such properties, which keeps secrets off the command line.");

    public static final ConfigOption<String> DATA_FOLDER =
            text("files.data", "A watched folder of JSON Lines data, read in order of name.");
    public static final ConfigOption<String> QUERY_FOLDER =
            text("files.queries", "A watched folder of JSON Lines queries.");
    public static final ConfigOption<String> ANSWER_FOLDER =
            text("files.answers", "Answers appear here as JSON Lines, at each checkpoint.");
    public static final ConfigOption<String> DEAD_LETTER_FOLDER =
            text("files.dead-letters", "Dead letters appear here in the same way.");
    public static final ConfigOption<Duration> WATCH_INTERVAL =
            duration("files.interval", Duration.ofSeconds(1), "How often the watched folders are listed.");

    public static final ConfigOption<Duration> QUERY_WAIT =
            duration("query.wait", Duration.ofSeconds(30), "How long a query with no `wait` waits for its data.");
    public static final ConfigOption<Integer> QUERIES_PER_NETWORK = declare(
            key("query.max-per-network").intType().defaultValue(256),
            "Waiting and standing queries on one network; more get BUSY.");
    public static final ConfigOption<Integer> QUERIES =
            declare(key("query.max-per-subtask").intType().defaultValue(10_000), "The same over a subtask's networks.");
    public static final ConfigOption<Integer> QUERY_THREADS = declare(
            key("query.threads").intType().defaultValue(2),
            "Threads per subtask that compute queries. At least 2, since one is kept for small queries.");
    public static final ConfigOption<Duration> QUERY_WORK =
            duration("query.max-work", Duration.ofMinutes(2), "A query that is estimated to take longer is INVALID.");
    public static final ConfigOption<Duration> CLOCK_AHEAD = duration(
            "data.clock-ahead", Duration.ofDays(1), "A record dated further ahead of its sending is a dead letter.");
    public static final ConfigOption<Duration> HOLD_TIME =
            duration("data.hold-time", Duration.ofMinutes(5), "How long data waits for its network's definition.");
    public static final ConfigOption<MemorySize> HOLD_SIZE =
            size("data.hold-size", "256mb", "The most data that waits so, per subtask. It is kept in state.");
    public static final ConfigOption<MemorySize> OPEN_SIZE =
            size("data.open-size", "256mb", "The most heap for one network's open steps.");
    public static final ConfigOption<MemorySize> CACHE_SIZE = size(
            "cache-size", "64mb", "Heap per subtask for nodes, and twice as much for the networks' working state.");

    public static final ConfigOption<MemorySize> HEAP_SIZE = declare(
            key("heap-size").memoryType().noDefaultValue(),
            "The heap per subtask against which networks and queries are admitted. Default: the TaskManager's heap over its slots.");

    public static final ConfigOption<String> BACKEND = text("backend", "auto", "`auto`, `simd`, `scalar` or `cuda`.");
    public static final ConfigOption<Long> GPU_THRESHOLD = declare(
            key("gpu.threshold").longType().defaultValue(BackendOptions.DEFAULT_GPU_THRESHOLD),
            "Under `auto`, the fewest numbers in a stitch that goes to the GPU. `tucket bench` measures it.");
    public static final ConfigOption<Integer> GPU_INDEX = declare(
            key("gpu.index").intType().noDefaultValue(),
            "CUDA's number for the card, in place of the one that Flink's `gpu` resource assigns.");
    public static final ConfigOption<MemorySize> GPU_MEMORY =
            size("gpu.memory", "1gb", "The most device memory per subtask.");

    private JobOptions() {}

    public static List<ConfigOption<?>> all() {
        return List.copyOf(ALL);
    }

    /**
     * Checks the keys and their values.
     *
     * @throws BadInput if a key under {@code tucket.} is unknown or its value unreadable
     */
    public static void check(Configuration settings) {
        for (String key : settings.keySet()) {
            if (key.startsWith("tucket.")
                    && !key.startsWith(PROPERTIES.key() + ".")
                    && !key.startsWith(SECRETS.key() + ".")
                    && ALL.stream().noneMatch(option -> option.key().equals(key))) {
                throw new BadInput("unknown option " + key + "; docs/options.md lists them all");
            }
        }
        for (ConfigOption<Map<String, String>> option : List.of(PROPERTIES, SECRETS)) {
            try {
                settings.getOptional(option);
            } catch (IllegalArgumentException e) {
                // Flink's message and its cause quote the value.
                throw new BadInput(option.key() + " is not a map; give each property as " + option.key() + ".NAME");
            }
        }
        ALL.forEach(option -> BadInput.checking(() -> settings.getOptional(option)));
    }

    public static String required(ReadableConfig settings, ConfigOption<String> option) {
        return settings.getOptional(option)
                .orElseThrow(() -> new BadInput("the option " + option.key() + " is not set"));
    }

    public static EngineOptions engine(ReadableConfig settings, long replayUntil) {
        if (settings.get(QUERY_THREADS) < 2) {
            throw new BadInput(QUERY_THREADS.key() + " must be at least 2");
        }
        return new EngineOptions(
                settings.get(QUERY_WAIT).toMillis(),
                settings.get(CLOCK_AHEAD).toMillis(),
                settings.get(HOLD_TIME).toMillis(),
                settings.get(HOLD_SIZE).getBytes(),
                settings.get(OPEN_SIZE).getBytes(),
                settings.get(CACHE_SIZE).getBytes(),
                settings.get(QUERIES_PER_NETWORK),
                settings.get(QUERIES),
                settings.get(QUERY_THREADS),
                settings.get(QUERY_WORK).toMillis(),
                settings.getOptional(HEAP_SIZE).map(MemorySize::getBytes).orElse(0L),
                replayUntil,
                false);
    }

    public static BackendOptions backend(ReadableConfig settings) {
        return BadInput.checking(() -> new BackendOptions(
                settings.get(BACKEND),
                settings.get(GPU_THRESHOLD),
                settings.getOptional(GPU_INDEX).orElse(-1),
                settings.get(GPU_MEMORY).getBytes()));
    }

    private static ConfigOptions.OptionBuilder key(String name) {
        return ConfigOptions.key("tucket." + name);
    }

    private static ConfigOption<String> text(String name, String description) {
        return declare(key(name).stringType().noDefaultValue(), description);
    }

    private static ConfigOption<String> text(String name, String usual, String description) {
        return declare(key(name).stringType().defaultValue(usual), description);
    }

    private static ConfigOption<MemorySize> size(String name, String usual, String description) {
        return declare(key(name).memoryType().defaultValue(MemorySize.parse(usual)), description);
    }

    private static ConfigOption<Duration> duration(String name, Duration usual, String description) {
        return declare(key(name).durationType().defaultValue(usual), description);
    }

    private static <T> ConfigOption<T> declare(ConfigOption<T> option, String description) {
        ConfigOption<T> described = option.withDescription(description);
        ALL.add(described);
        return described;
    }
}
