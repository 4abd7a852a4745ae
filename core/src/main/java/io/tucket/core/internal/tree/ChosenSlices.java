package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.linalg.HostTensor;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.stitch.Exponents;
import io.tucket.core.internal.stitch.Piece;
import io.tucket.core.internal.stitch.SliceBatches;
import java.util.ArrayList;
import java.util.List;

/**
 * The chosen cells of the chosen slices, in stored order, and centred if that is asked. A slice that is not kept as it
 * came is rebuilt from the lowest node that covers it. The batches stay in memory if they may, and are otherwise read
 * again in each pass.
 */
final class ChosenSlices implements SliceBatches {
    /** A batch of this size stays in the processor's cache. */
    private static final int BATCH_FLOATS = 1 << 18;

    /** A product over fewer slices spends its time on writing its result. */
    private static final int LEAST_BATCH_SLICES = 32;

    private static final int MOST_BATCH_FLOATS = 1 << 22;

    /** Slices that have been divided by two to the power {@code exponent}. */
    private record Batch(float[] values, int exponent, double energy, double lost) {}

    private final TreeLayout layout;
    private final NodeStore store;
    private final Dispatcher backend;
    private final RowCut cut;
    private final int[] shape;
    private final int cells;
    private final List<List<Recall.Part>> batches = new ArrayList<>();
    private final List<NodeAddress> addresses;
    private final List<Batch> kept = new ArrayList<>();
    private final double[] means;
    private final int exponent;
    private double lost;

    /** Reads the slices once, for their scale and their means. */
    ChosenSlices(TreeLayout layout, NodeStore store, Dispatcher backend, TreeSpan span, Choice choice, boolean keep) {
        this.layout = layout;
        this.store = store;
        this.backend = backend;
        cut = new RowCut(layout, backend, choice.rows());
        shape = Shapes.with(cut.shape(), 0, Math.toIntExact(choice.slices().count()));
        cells = choice.rows().count();
        divide(span, choice.slices());
        addresses =
                batches.stream().flatMap(List::stream).map(Recall.Part::address).toList();
        means = new double[choice.centered() ? cells : 0];
        double energy = 0;
        store.expect(addresses);
        for (List<Recall.Part> parts : batches) {
            Batch batch = load(parts);
            energy += batch.energy();
            lost += batch.lost();
            addToMeans(batch);
            if (keep) {
                kept.add(batch);
            }
        }
        exponent = Exponents.forEnergy(energy);
        kept.forEach(this::scaleAndCentre);
    }

    /** How many slices a batch has, if each has so many cells. */
    static int batchSlices(int cells) {
        return Math.max(BATCH_FLOATS / cells, Math.max(1, Math.min(LEAST_BATCH_SLICES, MOST_BATCH_FLOATS / cells)));
    }

    private void divide(TreeSpan span, SliceRuns slices) {
        long room = 0;
        for (SliceRuns.Run run : slices.runs()) {
            for (long from = run.from(); from < run.to(); ) {
                if (room == 0) {
                    batches.add(new ArrayList<>());
                    room = batchSlices(cells);
                }
                int level = from < span.firstWhole() ? layout.blockLevel() : 0;
                NodeAddress address = new NodeAddress(level, from >> level);
                long to = Math.min(Math.min(run.to(), address.end()), from + room);
                batches.get(batches.size() - 1).add(new Recall.Part(address, from, to));
                room -= to - from;
                from = to;
            }
        }
    }

    private Batch load(List<Recall.Part> parts) {
        List<Piece> pieces = new ArrayList<>(parts.size());
        int rows = 0;
        double energy = 0;
        double lostHere = 0;
        for (Recall.Part part : parts) {
            Piece piece = cut.piece(part.load(store));
            pieces.add(piece);
            rows += piece.time().count();
            energy += piece.energy();
            boolean asItCame = part.address().level() == 0 && !layout.compressed();
            lostHere += asItCame ? 0 : Math.max(0, piece.energy() - cut.held(piece));
        }
        int own = Exponents.forEnergy(energy);
        float[] values = new float[rows * cells];
        int at = 0;
        for (Piece piece : pieces) {
            float[] slices = piece.expand(backend);
            System.arraycopy(slices, 0, values, at, slices.length);
            scale(values, at, at + slices.length, piece.exponent() - own);
            at += slices.length;
        }
        return new Batch(values, own, energy, lostHere);
    }

    private static void scale(float[] values, int from, int to, int power) {
        double scale = Math.scalb(1.0, power);
        for (int at = from; power != 0 && at < to; at++) {
            values[at] = (float) (values[at] * scale);
        }
    }

    private void addToMeans(Batch batch) {
        double weight = Math.scalb(1.0, batch.exponent()) / shape[0];
        for (int start = 0; means.length > 0 && start < batch.values().length; start += cells) {
            for (int cell = 0; cell < cells; cell++) {
                means[cell] += weight * batch.values()[start + cell];
            }
        }
    }

    private void scaleAndCentre(Batch batch) {
        float[] values = batch.values();
        scale(values, 0, values.length, batch.exponent() - exponent);
        float[] offsets = new float[means.length];
        for (int cell = 0; cell < offsets.length; cell++) {
            offsets[cell] = (float) Math.scalb(means[cell], -exponent);
        }
        for (int start = 0; means.length > 0 && start < values.length; start += cells) {
            for (int cell = 0; cell < cells; cell++) {
                values[start + cell] -= offsets[cell];
            }
        }
    }

    @Override
    public void forEach(Reader reader) {
        if (kept.isEmpty()) {
            store.expect(addresses);
        }
        for (int number = 0, first = 0; number < batches.size(); number++) {
            Batch batch = kept.isEmpty() ? load(batches.get(number)) : kept.get(number);
            if (kept.isEmpty()) {
                scaleAndCentre(batch);
            }
            reader.read(first, batch.values().length / cells, batch.values());
            first += batch.values().length / cells;
        }
    }

    @Override
    public int[] shape() {
        return shape;
    }

    @Override
    public int exponent() {
        return exponent;
    }

    /** The energy that the real slices have beyond the rebuilt ones. No fit can recover it. */
    double lost() {
        return lost;
    }

    /** Each cell's mean in the slice's own order; none unless the slices are centred. */
    double[] means() {
        return means.length == 0
                ? means
                : new HostTensor(cut.shape(), means)
                        .move(shape.length - 1, layout.lead())
                        .values();
    }
}
