package io.tucket.benchmarks;

import io.tucket.core.TreeOptions;
import io.tucket.core.TuckerTree;
import io.tucket.core.internal.api.TreeTiming;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A tensor with a calendar, and a tree that keeps its slices as they came. */
record QueriedTensor(Data data, int slicesPerDay, TuckerTree tree) {
    private static final int MONTH_OF_HOURS = 744;
    private static final List<RealFile> REAL = List.of(
            new RealFile("air_2048x376x6.npy", 24, 10, 10, 5),
            new RealFile("beijing_4096x12x11.npy", 24, 10, 5, 5),
            new RealFile("mobility_2048x16x8x4.npy", 48, 8, 5, 5, 3),
            new RealFile("taxi_od_1464x30x30.npy", 24, 10, 10, 10),
            new RealFile("air_daily_72x1084x96.npy", 1, 10, 10, 10));

    private record RealFile(String name, int slicesPerDay, int... ranks) {}

    /** The real tensors in the folder that the property {@code tensors} names, or else the narrow and the wide one. */
    static List<QueriedTensor> all() throws IOException {
        String folder = System.getProperty("tensors", "");
        if (folder.isEmpty()) {
            return List.of(of(Data.narrow(), 24), of(Data.wide(), 1));
        }
        List<QueriedTensor> found = new ArrayList<>();
        for (RealFile real : REAL) {
            Path file = Path.of(folder, real.name());
            if (Files.exists(file)) {
                found.add(of(Data.read(file.toString()).withRanks(real.ranks()), real.slicesPerDay()));
            }
        }
        if (found.isEmpty()) {
            throw new IOException(folder + " holds none of "
                    + REAL.stream().map(RealFile::name).toList());
        }
        return found;
    }

    private static QueriedTensor of(Data data, int slicesPerDay) {
        return new QueriedTensor(data, slicesPerDay, build(data, options(data).withExactSlices()));
    }

    /** A tree with the default options, which keeps a wide slice only as its decomposition. */
    TuckerTree defaultTree() {
        return build(data, options(data));
    }

    int length() {
        return data.slices().size();
    }

    /** The length of the ranges that are timed. */
    int timedLength() {
        return Math.min(MONTH_OF_HOURS, 2 * length() / 3);
    }

    List<TreeTiming.Span> timedSpans(int count) {
        return data.spans(timedLength(), count, length());
    }

    private static TreeOptions options(Data data) {
        return TreeOptions.defaults().withRanks(data.ranks()).withBackend("simd");
    }

    private static TuckerTree build(Data data, TreeOptions options) {
        TuckerTree tree = new TuckerTree(data.shape(), options);
        data.slices().forEach(tree::append);
        return tree;
    }
}
