package io.tucket.benchmarks;

import io.tucket.core.TreeAnswer;
import io.tucket.core.Tucker;
import io.tucket.core.TuckerTree;
import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.reference.ScratchAls;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Compares answers with Tucker-ALS from scratch on the same cells. It prints each query's figures as it goes. */
final class QueryAccuracy {
    private final Markdown table =
            new Markdown("tensor", "queries", "count", "mean excess, %", "worst excess, %", "worst misreport, %");

    /** Both are in percent. */
    private record Score(double excess, double misreport) {}

    private QueryAccuracy() {}

    static String table(List<QueriedTensor> tensors) {
        QueryAccuracy accuracy = new QueryAccuracy();
        for (QueriedTensor tensor : tensors) {
            try (TuckerTree byDefault = tensor.defaultTree()) {
                accuracy.measure(tensor, byDefault);
            }
        }
        return accuracy.table.toString();
    }

    private void measure(QueriedTensor tensor, TuckerTree byDefault) {
        Map<String, List<Score>> byKind = new LinkedHashMap<>();
        List<Score> exact = new ArrayList<>();
        List<Score> compressed = new ArrayList<>();
        for (Questions.Question question : Questions.of(tensor)) {
            ChosenCells cells = question.cells();
            Truth truth = new Truth(cells);
            Score usual = truth.score(tensor.tree().answer(cells.query()));
            Score finished = truth.score(tensor.tree().answer(cells.query().exact()));
            byKind.computeIfAbsent(question.kind(), _kind -> new ArrayList<>()).add(usual);
            exact.add(finished);
            if (byDefault.bytes() < tensor.tree().bytes()) {
                compressed.add(truth.score(byDefault.answer(cells.query())));
            }
            System.err.printf(
                    "%s, %s, %s, %d slices: error %.3f, excess %.2f%%, misreport %.2f%%; exact %.3f%%, %.2f%%%n",
                    tensor.data().name(),
                    question.kind(),
                    question.detail(),
                    cells.indices().length,
                    truth.leastError,
                    usual.excess(),
                    usual.misreport(),
                    finished.excess(),
                    finished.misreport());
        }
        byKind.forEach((kind, scores) -> addRow(tensor, kind, scores));
        addRow(tensor, "all, with `exact`", exact);
        if (!compressed.isEmpty()) {
            addRow(tensor, "all, on decomposed slices", compressed);
        }
    }

    private void addRow(QueriedTensor tensor, String kind, List<Score> scores) {
        DoubleSummaryStatistics excess =
                scores.stream().mapToDouble(Score::excess).summaryStatistics();
        double misreport = scores.stream().mapToDouble(Score::misreport).max().orElseThrow();
        table.row(tensor.data().name(), kind, scores.size(), excess.getAverage(), excess.getMax(), misreport);
    }

    /** The chosen cells and the error of the reference on them. */
    private static final class Truth {
        private final ChosenCells cells;
        private final List<float[]> slices;
        private final double leastError;

        Truth(ChosenCells cells) {
            this.cells = cells;
            slices = cells.slicesLess(cells.means());
            Tucker reference = ScratchAls.decompose(
                    Backends.fastestKernels(),
                    slices,
                    cells.shape(),
                    cells.data().ranks());
            leastError = ScratchAls.error(reference, slices);
        }

        /** A centred answer is taken with its own means, so that a fault in them counts as error. */
        Score score(TreeAnswer answer) {
            List<float[]> fitted =
                    cells.centred() ? cells.slicesLess(answer.means().values()) : slices;
            double error = ScratchAls.error(answer.tucker(), fitted) * Math.sqrt(energy(fitted) / energy(slices));
            return new Score(
                    100 * (error / leastError - 1),
                    100 * Math.abs(answer.tucker().relativeError() / error - 1));
        }

        private static double energy(List<float[]> slices) {
            return slices.stream()
                    .mapToDouble(slice -> ScalarKernels.exactSumOfSquares(slice, 0, slice.length))
                    .sum();
        }
    }
}
