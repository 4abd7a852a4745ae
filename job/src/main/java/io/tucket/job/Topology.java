package io.tucket.job;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.Parcel;
import io.tucket.operators.Admission;
import io.tucket.operators.CountRejects;
import io.tucket.operators.DataAdmission;
import io.tucket.operators.Gather;
import io.tucket.operators.NetworkOperator;
import io.tucket.operators.NetworkSettings;
import io.tucket.protocol.Inbound;
import io.tucket.state.Codec;
import io.tucket.state.StateNames;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The job, from top to bottom. Wherever it runs, only its sources and sinks differ. */
public final class Topology {
    /** Queries and answers do not wait for their buffers to fill, since even a millisecond is more than a query takes. */
    public static final long AT_ONCE = 0;

    /** What the job gives out. */
    public record Outputs(DataStream<Answer> answers, DataStream<DeadLetter> deadLetters) {}

    private Topology() {}

    /** The user's settings, over the defaults that suit Tucket. */
    public static Configuration withDefaults(ReadableConfig given) {
        Configuration settings = new Configuration();
        settings.set(StateBackendOptions.STATE_BACKEND, "rocksdb");
        settings.set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
        settings.set(
                CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
        settings.set(PipelineOptions.MAX_PARALLELISM, StateNames.DEFAULT_MAX_PARALLELISM);
        // Scaled floats barely compress, and trying slows every read and compaction.
        settings.setString("state.backend.rocksdb.compression.per.level", "NO_COMPRESSION");
        // Data waits this long for its buffer to fill. Flink's 100 ms would be most of a standing query's latency.
        settings.set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(5));
        settings.addAll(Configuration.fromMap(given.toMap()));
        settings.set(PipelineOptions.GENERIC_TYPES, false);
        settings.set(PipelineOptions.OBJECT_REUSE, true);
        settings.set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING);
        return settings;
    }

    public static Outputs build(DataStream<Inbound> rawData, DataStream<Inbound> rawControl, NetworkSettings settings) {
        return build(rawData, rawControl, settings, UnaryOperator.identity());
    }

    /** {@code beforeGather} may take out the replies that {@link Reply#standsAlone stand alone}, and save them a shuffle. */
    public static Outputs build(
            DataStream<Inbound> rawData,
            DataStream<Inbound> rawControl,
            NetworkSettings settings,
            UnaryOperator<DataStream<Reply>> beforeGather) {
        // Flink would derive a max parallelism from the parallelism, and that would limit all later rescaling.
        int configured = rawData.getExecutionEnvironment().getMaxParallelism();
        int keyGroups = configured > 0 ? configured : StateNames.DEFAULT_MAX_PARALLELISM;
        long replayUntil = settings.engine().replayUntil();
        // These two run at their source's parallelism, because a rebalance would mix up the order within a network.
        SingleOutputStreamOperator<Parcel> data = rawData.transform(
                        "admit data", Codec.PARCEL, new DataAdmission(replayUntil))
                .uid("tucket-admit-data")
                .setParallelism(rawData.getParallelism());
        SingleOutputStreamOperator<Inbound> control = rawControl
                .process(new Admission(replayUntil), Codec.INBOUND)
                .name("admit queries")
                .uid("tucket-admit-queries")
                .setParallelism(rawControl.getParallelism())
                .setBufferTimeout(AT_ONCE);

        SingleOutputStreamOperator<Reply> replies = data.keyBy(Parcel::network, Types.STRING)
                .connect(control.broadcast())
                .transform("networks", Codec.REPLY, new NetworkOperator(settings))
                .uid(StateNames.NETWORK_UID)
                .setBufferTimeout(AT_ONCE)
                .setMaxParallelism(keyGroups);

        DataStream<Answer> answers = beforeGather
                .apply(replies)
                .union(control.getSideOutput(Admission.REFUSALS))
                .keyBy(reply -> reply.answer().getId(), Types.STRING)
                .process(new Gather(), Codec.ANSWER)
                .name("gather")
                .uid(StateNames.GATHER_UID)
                .setBufferTimeout(AT_ONCE)
                .setMaxParallelism(keyGroups);

        DataStream<DeadLetter> deadLetters = replies.getSideOutput(NetworkOperator.DEAD_LETTERS)
                .union(
                        data.getSideOutput(NetworkOperator.DEAD_LETTERS),
                        control.getSideOutput(NetworkOperator.DEAD_LETTERS))
                .map(new CountRejects(), Codec.DEAD_LETTER)
                .name("rejects")
                .uid("tucket-rejects");

        return new Outputs(answers, deadLetters);
    }
}
