package io.tucket.operators;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Status;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.query.Reply;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;

/** Counts what an engine does, and passes it on. No metric is labelled by network. */
final class NetworkMetrics implements EngineOutput {
    private static final int SAMPLES = 1_024;

    private final MetricGroup group;
    private final EngineOutput next;
    private final Counter appends;
    private final Counter alerts;
    private final Counter accepted;
    private final Counter repeated;
    private final Histogram computeMicros;
    private final Histogram errorPpm;
    private final Map<Status, Counter> byStatus = new EnumMap<>(Status.class);
    private final Map<String, Counter> byBackend = new HashMap<>();

    NetworkMetrics(MetricGroup operator, EngineOutput next) {
        this.next = next;
        group = operator.addGroup("tucket");
        appends = group.counter("appends");
        alerts = group.counter("alerts");
        accepted = group.counter("accepted");
        repeated = group.counter("repeated");
        computeMicros = group.histogram("computeMicros", new DescriptiveStatisticsHistogram(SAMPLES));
        errorPpm = group.histogram("relativeErrorPpm", new DescriptiveStatisticsHistogram(SAMPLES));
    }

    void watch(Engine engine, LongSupplier gpuFallbacks) {
        gauge("networks", engine::networks);
        gauge("waitingQueries", engine::openQueries);
        gauge("heldBytes", engine::heldBytes);
        gauge("cachedBytes", engine::cachedBytes);
        gauge("gpuFallbacks", gpuFallbacks);
    }

    private void gauge(String name, LongSupplier value) {
        group.<Long, Gauge<Long>>gauge(name, value::getAsLong);
    }

    @Override
    public void reply(Reply reply) {
        Answer answer = reply.answer();
        if (reply.kind() == Reply.Kind.ANSWER) {
            byStatus.computeIfAbsent(
                            answer.getStatus(),
                            status -> group.addGroup("status", status.name()).counter("answers"))
                    .inc();
        }
        if (answer.getStats() != null) {
            computeMicros.update(answer.getStats().getComputeMicros());
            byBackend
                    .computeIfAbsent(
                            answer.getStats().getBackend(),
                            name -> group.addGroup("backend", name).counter("decompositions"))
                    .inc();
        }
        if (answer.getRelativeError() != null) {
            errorPpm.update(Math.round(answer.getRelativeError() * 1e6));
        }
        next.reply(reply);
    }

    @Override
    public void deadLetter(DeadLetter letter) {
        next.deadLetter(letter);
    }

    @Override
    public void taken(int records, boolean repeat) {
        (repeat ? repeated : accepted).inc(records);
    }

    @Override
    public void appended(int raised) {
        appends.inc();
        alerts.inc(raised);
    }
}
