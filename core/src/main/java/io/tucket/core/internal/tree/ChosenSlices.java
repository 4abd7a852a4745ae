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
 * came is rebuilt from the lowest node that covers it. The slices stay in memory if they may, and are otherwise read
 * again in each pass. Every batch is put together in the same buffer, so a pass allocates almost nothing.
 */
final class ChosenSlices implements SliceBatches {
    /** A batch of this size stays in the processor's cache. */
    private static final int BATCH_FLOATS = 1 << 18;

    /** A product over fewer slices spends its time on writing its result. */
    private static final int LEAST_BATCH_SLICES = 32;

    private static final int MOST_BATCH_FLOATS = 1 << 22;

    /** Slices that have been divided by two to the power {@code exponent}. */
    private record Loaded(float[] values, int exponent, double energy, double lost) {}

    private final TreeLayout layout;
    private final NodeStore store;
    private final Dispatcher backend;
    private final RowCut cut;
    private final int[] shape;
    private final int cells;
    private final List<List<Recall.Part>> batches = new ArrayList<>();
    private final List<NodeAddress> addresses;
    private final List<List<Loaded>> kept = new ArrayList<>();
    private final double[] means;
    private final int exponent;
    private double lost;
    private float[] buffer = new float[0];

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
            List<Loaded> batch = load(parts);
            for (Loaded slices : batch) {
                energy += slices.energy();
                lost += slices.lost();
                addToMeans(slices);
            }
            if (keep) {
                kept.add(batch);
            }
        }
        exponent = Exponents.forEnergy(energy);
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

    private List<Loaded> load(List<Recall.Part> parts) {
        List<Loaded> loaded = new ArrayList<>(parts.size());
        for (Recall.Part part : parts) {
            Piece piece = cut.piece(part.load(store));
            boolean asItCame = part.address().level() == 0 && !layout.compressed();
            double lostHere = asItCame ? 0 : Math.max(0, piece.energy() - cut.held(piece));
            loaded.add(new Loaded(piece.expand(backend), piece.exponent(), piece.energy(), lostHere));
        }
        return loaded;
    }

    private static void scale(float[] values, int from, int to, int power) {
        double scale = Math.scalb(1.0, power);
        for (int at = from; power != 0 && at < to; at++) {
            values[at] = (float) (values[at] * scale);
        }
    }

    private void addToMeans(Loaded slices) {
        double weight = Math.scalb(1.0, slices.exponent()) / shape[0];
        for (int start = 0; means.length > 0 && start < slices.values().length; start += cells) {
            for (int cell = 0; cell < cells; cell++) {
                means[cell] += weight * slices.values()[start + cell];
            }
        }
    }

    @Override
    public void forEach(Reader reader) {
        if (kept.isEmpty()) {
            store.expect(addresses);
        }
        float[] offsets = new float[means.length];
        for (int cell = 0; cell < offsets.length; cell++) {
            offsets[cell] = (float) Math.scalb(means[cell], -exponent);
        }
        for (int number = 0, first = 0; number < batches.size(); number++) {
            int length = fillBuffer(kept.isEmpty() ? load(batches.get(number)) : kept.get(number));
            for (int start = 0; offsets.length > 0 && start < length; start += cells) {
                for (int cell = 0; cell < cells; cell++) {
                    buffer[start + cell] -= offsets[cell];
                }
            }
            reader.read(first, length / cells, buffer);
            first += length / cells;
        }
    }

    /** Joins a batch at the common scale, and returns how many numbers it has. */
    private int fillBuffer(List<Loaded> batch) {
        if (buffer.length == 0) {
            buffer = new float[Math.min(shape[0], batchSlices(cells)) * cells];
        }
        int at = 0;
        for (Loaded slices : batch) {
            int length = slices.values().length;
            System.arraycopy(slices.values(), 0, buffer, at, length);
            scale(buffer, at, at + length, slices.exponent() - exponent);
            at += length;
        }
        return at;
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
