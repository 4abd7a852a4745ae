package io.tucket.cli.flags;

import io.tucket.avro.DeadLetter;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.protocol.BadInput;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.flink.FlinkRunner;
import io.tucket.runners.flink.FlinkSettings;
import java.nio.file.Path;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The flags that choose where stitches run. */
public final class BackendFlags {
    @Option(
            names = "--backend",
            paramLabel = "auto|simd|scalar|cuda",
            description = "Default: auto, the fastest that works.")
    String name = "auto";

    @Option(
            names = "--gpu-threshold",
            paramLabel = "N",
            description = "Under auto, the fewest numbers in a stitch that goes to the GPU. Default: ${DEFAULT-VALUE}.")
    long threshold = BackendOptions.DEFAULT_GPU_THRESHOLD;

    @Option(names = "--gpu-index", paramLabel = "N", description = "CUDA's number for the card. Default: 0.")
    int index;

    /** Starts a job with no state, on this back end. */
    public LocalRunner startEmptyJob(Path scratch, Consumer<DeadLetter> letters) {
        return new FlinkRunner(new FlinkSettings(scratch, 1, "rocksdb", checked(), null, null), letters);
    }

    /**
     * Returns the back end's options, after opening it once to check them.
     *
     * @throws BadInput with what is missing, if the back end cannot work here
     */
    public BackendOptions checked() {
        return BadInput.checking(() -> {
            BackendOptions options = new BackendOptions(name, threshold, index, BackendOptions.DEFAULT_GPU_MEMORY);
            // Under auto there is always one that works.
            if (!name.equals("auto")) {
                Backend.open(options).close();
            }
            return options;
        });
    }
}
