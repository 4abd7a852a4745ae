package io.tucket.job.embedded;

import io.tucket.state.local.LocalHandle;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Hands a stream's records to this process. It is no sink, which would leave state in savepoints. */
final class Outlet<T> extends ProcessFunction<T, String> {
    private static final long serialVersionUID = 1;

    private final LocalHandle<Consumer<T>> listener;

    Outlet(LocalHandle<Consumer<T>> listener) {
        this.listener = listener;
    }

    @Override
    public void processElement(T record, ProcessFunction<T, String>.Context context, Collector<String> out) {
        listener.get().accept(record);
    }
}
