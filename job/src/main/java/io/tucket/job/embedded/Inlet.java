package io.tucket.job.embedded;

import io.tucket.state.local.LocalHandle;
import io.tucket.wire.Inbound;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.apache.flink.streaming.api.functions.source.legacy.SourceFunction;

/** A way into a running source from other threads. They feel the job's back pressure directly. */
final class Inlet {
    final CompletableFuture<SourceFunction.SourceContext<Inbound>> context = new CompletableFuture<>();

    void send(Inbound inbound) {
        SourceFunction.SourceContext<Inbound> open = context.join();
        synchronized (open.getCheckpointLock()) {
            open.collect(inbound);
        }
    }

    /**
     * It stays open, since finished operators are saved without state. It is of the older kind, since the newer keeps
     * coordinator state, which a cluster would have to be told to ignore.
     */
    static final class Source implements SourceFunction<Inbound> {
        private static final long serialVersionUID = 1;
        private final LocalHandle<Inlet> inlet;
        private final Semaphore cancelled = new Semaphore(0);

        Source(LocalHandle<Inlet> inlet) {
            this.inlet = inlet;
        }

        @Override
        public void run(SourceFunction.SourceContext<Inbound> context) throws InterruptedException {
            inlet.get().context.complete(context);
            cancelled.acquire();
        }

        @Override
        public void cancel() {
            cancelled.release();
        }
    }
}
