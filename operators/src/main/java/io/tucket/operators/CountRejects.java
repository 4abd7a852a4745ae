package io.tucket.operators;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import java.util.EnumMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** Counts dead letters by reason, whichever stage refused them. */
public final class CountRejects extends RichMapFunction<DeadLetter, DeadLetter> {
    private static final long serialVersionUID = 1;

    private final Map<DeadLetterReason, Counter> counters = new EnumMap<>(DeadLetterReason.class);

    @Override
    public void open(OpenContext context) {
        MetricGroup group = getRuntimeContext().getMetricGroup().addGroup("tucket");
        for (DeadLetterReason reason : DeadLetterReason.values()) {
            counters.put(reason, group.addGroup("reason", reason.name()).counter("rejects"));
        }
    }

    @Override
    public DeadLetter map(DeadLetter letter) {
        requireNonNull(counters.get(letter.getReason())).inc();
        return letter;
    }
}
