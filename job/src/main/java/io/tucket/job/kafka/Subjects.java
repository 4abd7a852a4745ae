package io.tucket.job.kafka;

import java.io.Serializable;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** Chooses the registry subject for a writer's schema, and avoids one that the topic's other producers need. */
final class Subjects implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int FORBIDDEN = 403;

    /** A schema's id, and its position among the schemas that were offered. */
    record Choice(int id, int position) implements Serializable {}

    private record Key(String topic, String name, int format) implements Serializable {}

    private final SchemaRegistry registry;
    private final ConcurrentHashMap<Key, Choice> chosen = new ConcurrentHashMap<>();

    Subjects(SchemaRegistry registry) {
        this.registry = registry;
    }

    /**
     * Chooses the schema for data or a query. The subject TOPIC-value can hold only one kind of record, and a producer
     * of bare readings needs it for its own schema. So the envelope is used only if it is registered there already, or
     * if no other subject may be written. Once it holds the newest envelope, it refuses one that lacks a kind of record.
     */
    Choice input(String topic, int format, Schema envelope, Schema bare, Schema newestEnvelope) {
        return chosen.computeIfAbsent(new Key(topic, bare.getName(), format), _key -> {
            String shared = topic + "-value";
            String own = topic + "-" + bare.getFullName();
            return choice(registry.lookUp(shared, envelope), 0).orElseGet(() -> {
                RegistryHttp.Reply reply = registry.register(own, bare);
                return choice(reply, 1)
                        .or(() -> choice(registry.lookUp(shared, bare), 1))
                        .or(() -> reply.status() == FORBIDDEN
                                ? choice(registry.register(shared, envelope), 0)
                                        .or(() -> choice(registry.lookUp(shared, newestEnvelope), 2))
                                : choice(registry.register(own + "-format-" + format, bare), 1))
                        .orElseThrow(() -> registry.refusal("the subject " + own, reply));
            });
        });
    }

    /**
     * Chooses the schema for answers or dead letters. It is the current schema if release 1 can read that and the
     * subject accepts it, and otherwise the schema of format 1.
     */
    Choice output(String topic, Schema current, Schema released) {
        return chosen.computeIfAbsent(new Key(topic, current.getName(), 0), _key -> {
            String shared = topic + "-value";
            boolean readable = SchemaCompatibility.checkReaderWriterCompatibility(released, current)
                            .getType()
                    == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
            return (readable ? choice(registry.register(shared, current), 0) : Optional.<Choice>empty())
                    .orElseGet(() -> {
                        RegistryHttp.Reply reply = registry.register(shared, released);
                        return choice(reply, 1)
                                .or(() -> choice(registry.register(topic + "-" + released.getFullName(), released), 1))
                                .orElseThrow(() -> registry.refusal("the subject " + shared, reply));
                    });
        });
    }

    private static Optional<Choice> choice(RegistryHttp.Reply reply, int position) {
        return reply.isOk() && reply.body().path("id").isInt()
                ? Optional.of(new Choice(reply.body().path("id").asInt(), position))
                : Optional.empty();
    }
}
