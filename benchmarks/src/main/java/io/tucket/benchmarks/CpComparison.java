package io.tucket.benchmarks;

import io.tucket.core.analysis.Cp;
import io.tucket.core.internal.api.TreeTiming;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Compares CP on the core of an answer with TensorLy's CP on the raw range. */
final class CpComparison {
    private static final int RANGES = 3;
    private static final double WARMING_SECONDS = 1;
    private static final double SECONDS = 0.3;

    private CpComparison() {}

    static String table(List<QueriedTensor> tensors, TensorLy peer) throws IOException, InterruptedException {
        Markdown table = new Markdown(
                "tensor",
                "components",
                "Tucket, ms",
                "TensorLy, ms",
                "times faster",
                "mean above TensorLy's error, %",
                "worst, %",
                "worst misreport, %");
        for (QueriedTensor tensor : tensors) {
            for (int components : new int[] {3, 6}) {
                List<TreeTiming.Span> spans = tensor.timedSpans(RANGES);
                millis(tensor, spans.get(0), components, WARMING_SECONDS);
                SideBySide both = new SideBySide();
                double misreport = 0;
                for (TreeTiming.Span span : spans) {
                    Cp cp = fit(tensor, span, components);
                    double error = error(cp, tensor.data(), span);
                    misreport = Math.max(misreport, 100 * Math.abs(cp.relativeError() / error - 1));
                    both.add(
                            new Outcome(millis(tensor, span, components, SECONDS), error),
                            peer.parafac(tensor.data(), span, components));
                }
                table.row(
                        tensor.data().name(),
                        components,
                        both.ownMillis(),
                        both.peerMillis(),
                        both.peerMillis() / both.ownMillis(),
                        both.percentAbove().getAverage(),
                        both.percentAbove().getMax(),
                        misreport);
            }
        }
        return table.toString();
    }

    private static Cp fit(QueriedTensor tensor, TreeTiming.Span span, int components) {
        return Cp.of(tensor.tree().query(span.from(), span.to(), tensor.tree().storedRanks()), components);
    }

    private static double millis(QueriedTensor tensor, TreeTiming.Span span, int components, double seconds) {
        Runnable work = () -> Objects.requireNonNull(fit(tensor, span, components));
        return TreeTiming.warmMedian(seconds, () -> TreeTiming.micros(work)) / 1e3;
    }

    /** The true relative error, cell by cell in double precision. */
    private static double error(Cp cp, Data data, TreeTiming.Span span) {
        double[][] patterns = new double[cp.components()][];
        Arrays.setAll(patterns, component -> pattern(cp, component, data.shape().length));
        float[][] overTime = new float[cp.components()][];
        Arrays.setAll(overTime, component -> cp.vector(component, 0));
        double missed = 0;
        double energy = 0;
        for (int row = 0; row < span.to() - span.from(); row++) {
            float[] slice = data.slice(span.from() + row);
            for (int cell = 0; cell < slice.length; cell++) {
                double residual = slice[cell];
                energy += residual * residual;
                for (int component = 0; component < patterns.length; component++) {
                    residual -= overTime[component][row] * patterns[component][cell];
                }
                missed += residual * residual;
            }
        }
        return Math.sqrt(missed / energy);
    }

    /** The component as a slice: its weight times the outer product of all its vectors but that of time. */
    private static double[] pattern(Cp cp, int component, int modes) {
        double[] pattern = {cp.weight(component)};
        for (int mode = 1; mode <= modes; mode++) {
            float[] vector = cp.vector(component, mode);
            double[] outer = pattern;
            pattern = new double[outer.length * vector.length];
            Arrays.setAll(pattern, at -> outer[at / vector.length] * vector[at % vector.length]);
        }
        return pattern;
    }
}
