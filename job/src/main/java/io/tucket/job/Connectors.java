package io.tucket.job;

import io.tucket.wire.Inbound;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The sources and sinks of one kind. Each has a uid of its kind, so that no other kind restores its state. */
public interface Connectors {
    DataStream<Inbound> data(StreamExecutionEnvironment flink);

    DataStream<Inbound> control(StreamExecutionEnvironment flink);

    void write(Topology.Outputs outputs);
}
