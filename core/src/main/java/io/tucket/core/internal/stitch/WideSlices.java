package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.BatchWorkspace;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.linalg.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decomposes single slices, each as a {@link Stitch} of that slice alone does. A GPU takes them in batches. A slice gets
 * one sweep from a sketch whatever its numbers are, so all slices of a batch need the same products.
 */
public final class WideSlices {
    private static final int MOST_SLICES = 16;

    /** A batch waits on the heap, so it has at most this many numbers. */
    private static final int MOST_FLOATS = 1 << 22;

    private final Dispatcher backend;
    private final int[] sizes;
    private final int[] storedRanks;
    private final int[] widths;
    private final int[] reducedModes;
    private final int batchSize;

    /** The sizes and the ranks are in stored order, and time has size 1. */
    public WideSlices(Dispatcher backend, int[] sizes, int[] storedRanks) {
        this.backend = backend;
        this.sizes = sizes;
        this.storedRanks = storedRanks;
        widths = Stitch.widths(sizes, storedRanks, 1);
        reducedModes = IntStream.range(1, sizes.length)
                .filter(mode -> storedRanks[mode] < sizes[mode])
                .toArray();
        int cells = Shapes.cells(sizes);
        // What follows an exact step depends on the slice's numbers.
        boolean sameProducts = reducedModes.length > 0
                && Arrays.stream(reducedModes)
                        .noneMatch(mode -> ProjectedPieces.isSmall(sizes[mode], widths[mode], Shapes.cells(widths)));
        int most = Math.max(1, Math.min(MOST_SLICES, Integer.highestOneBit(MOST_FLOATS / cells)));
        batchSize = sameProducts && backend.usesDevice((long) most * cells) ? most : 1;
    }

    /** How many slices {@link #decompose} takes at once. It follows from the shape and the back end alone. */
    public int batchSize() {
        return batchSize;
    }

    /** Takes at most a batch of slices, each scaled by the power of two that suits its own energy. */
    public List<Stitched> decompose(List<Piece> slices) {
        if (batchSize == 1) {
            return List.of(alone(slices.get(0)).node(backend));
        }
        // The size is that of a full batch, or a slice's back end would depend on how many came with it.
        return backend.runBatch(
                (long) batchSize * Shapes.cells(sizes),
                batchSize,
                slices.size(),
                workspace -> together(workspace, slices),
                () -> slices.stream()
                        .map(slice -> backend.onProcessor(alone(slice)::solveNode))
                        .toList());
    }

    private Stitch alone(Piece slice) {
        return new Stitch(List.of(slice), sizes, storedRanks);
    }

    private List<Stitched> together(BatchWorkspace workspace, List<Piece> slices) {
        int[] middleModes = Arrays.copyOf(reducedModes, reducedModes.length - 1);
        ProjectedPieces projected =
                new ProjectedPieces(workspace, List.of(upload(workspace, slices)), sizes, widths, middleModes);
        projected.startFromSketch();
        projected.sweep(false, 0, null);
        List<MatrixView> results = new ArrayList<>(List.of(projected.stacked().data()));
        Arrays.stream(reducedModes).forEach(mode -> results.add(projected.basis(mode)));
        List<List<float[]>> values = workspace.downloadEach(results);
        return IntStream.range(0, slices.size())
                .mapToObj(i -> stitched(values.get(i), slices.get(i)))
                .toList();
    }

    private UploadedPiece upload(BatchWorkspace workspace, List<Piece> slices) {
        List<float[]> cores = slices.stream().map(Piece::core).toList();
        int lead = sizes[sizes.length - 1];
        int others = Shapes.cells(sizes) / lead;
        MatrixView fibres = slices.get(0).leadFirst()
                ? workspace.uploadEach(cores, lead, others).transpose()
                : workspace.uploadEach(cores, others, lead);
        @Nullable MatrixView[] identities = new MatrixView[sizes.length];
        return new UploadedPiece(sizes, fibres, identities, Double.NaN, slices);
    }

    /** @param values the core, and then the factor of each reduced mode */
    private Stitched stitched(List<float[]> values, Piece slice) {
        float[][] factors = slice.factors().clone();
        for (int i = 0; i < reducedModes.length; i++) {
            factors[reducedModes[i]] = values.get(i + 1);
        }
        return new Stitched(widths, values.get(0), factors, slice.exponent());
    }
}
