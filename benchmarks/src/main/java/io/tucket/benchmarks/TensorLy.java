package io.tucket.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.formats.output.NpzWriter;
import io.tucket.protocol.Numbers;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Runs TensorLy on a range of slices, with the Python that the property {@code python} names. */
record TensorLy(Path scratch) {
    Outcome tucker(Data data, TreeTiming.Span span) throws IOException, InterruptedException {
        return run(data, span, Arrays.toString(data.ranks()));
    }

    Outcome parafac(Data data, TreeTiming.Span span, int components) throws IOException, InterruptedException {
        return run(data, span, Integer.toString(components));
    }

    private Outcome run(Data data, TreeTiming.Span span, String ranks) throws IOException, InterruptedException {
        Path file = scratch.resolve("range.npy");
        int[] sizes = Shapes.prepend(span.to() - span.from(), data.shape());
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            out.write(NpzWriter.header("<f4", IntStream.of(sizes).boxed().toList()));
            for (float[] slice : data.range(span)) {
                out.write(Numbers.bytes(Numbers.toBytes(slice)));
            }
        }
        Process python = new ProcessBuilder(
                        System.getProperty("python"), "benchmarks/tensorly_peer.py", file.toString(), ranks)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String[] figures = new String(python.getInputStream().readAllBytes(), UTF_8)
                .strip()
                .split(" ", -1);
        if (python.waitFor() != 0) {
            throw new IOException("TensorLy failed");
        }
        return new Outcome(Double.parseDouble(figures[0]), Double.parseDouble(figures[1]));
    }
}
