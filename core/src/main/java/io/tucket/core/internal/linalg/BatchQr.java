package io.tucket.core.internal.linalg;

import io.tucket.core.internal.backend.BatchWorkspace;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@link Qr} for all inputs of a batch. Some inputs need more rounds than others. One that is done is multiplied by the
 * identity meanwhile, which changes none of its numbers.
 */
final class BatchQr {
    private final BatchWorkspace workspace;
    private final int width;
    private final List<Input> inputs;

    /** One input's rounds so far. */
    private final class Input {
        SmallMatrix r = SmallMatrix.identity(width);
        float[] inverse = new float[0];
        float @Nullable [] dependent;
        boolean rescaleTiny = true;
        boolean done;

        void takeRound(int round, float[] gram, double tolerance) {
            Cholesky step = new Cholesky(workspace.rowKernels(), gram, width, rescaleTiny);
            SmallMatrix stepR = new SmallMatrix(width, width, Precision.widen(step.r()));
            r = round == 0 ? stepR : stepR.times(r);
            inverse = step.inverse();
            dependent = step.dependentColumns();
            rescaleTiny = round > 0 && dependent != null;
            done = step.amplification() <= tolerance;
        }
    }

    BatchQr(BatchWorkspace workspace, int width) {
        this.workspace = workspace;
        this.width = width;
        inputs = Stream.generate(Input::new).limit(workspace.inputs()).toList();
    }

    Qr of(MatrixView x, double tolerance) {
        float[] identity = Precision.narrow(SmallMatrix.identity(width).values());
        MatrixView columns = x;
        for (int round = 0; round < Qr.MOST_ROUNDS; round++) {
            List<List<float[]>> grams = workspace.downloadEach(List.of(workspace.times(columns.transpose(), columns)));
            for (int i = 0; i < inputs.size(); i++) {
                if (!inputs.get(i).done) {
                    inputs.get(i).takeRound(round, grams.get(i).get(0), tolerance);
                }
            }
            if (inputs.stream().allMatch(input -> input.done)) {
                return new Qr(
                        columns, upload(input -> input.inverse), upload(input -> Precision.narrow(input.r.values())));
            }
            columns = workspace.times(columns, upload(input -> input.done ? identity : input.inverse));
            if (inputs.stream().anyMatch(input -> input.dependent != null)) {
                MatrixView noise = Noise.matrix(workspace, x.rows(), width, round + 1);
                MatrixView dependent =
                        upload(input -> input.dependent == null ? new float[width * width] : input.dependent);
                workspace.multiply(Product.of(noise, dependent, columns).accumulating(true));
            }
        }
        throw Qr.failure(x);
    }

    private MatrixView upload(Function<Input, float[]> matrix) {
        return workspace.uploadEach(inputs.stream().map(matrix).toList(), width, width);
    }
}
