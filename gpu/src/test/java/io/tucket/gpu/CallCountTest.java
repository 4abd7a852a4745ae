package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.tree.MapNodeStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prints the table of docs/gpu.md, and holds the page to it. */
class CallCountTest extends OnStandIn {
    private static final List<StandIn> COLUMNS =
            List.of(StandIn.CALLS, StandIn.PRODUCTS, StandIn.BLOCKING_CALLS, StandIn.BYTES_UP, StandIn.BYTES_DOWN);

    private static final int BLOCKING = COLUMNS.indexOf(StandIn.BLOCKING_CALLS);

    /** The figures are the blocking calls of a back end that waits for each copy and each sum. */
    @ParameterizedTest
    @CsvSource({"0, 3.1, 91.8", "1, 79.4, 124.7", "2, 80.4, 118.6"})
    void theCountsAreAsDocumentedAndAQuarterOfWaitingForEachCopy(int which, double perAppend, double perQuery)
            throws IOException {
        Workload workload = Workload.ALL.get(which);
        List<TreeTiming.Span> ranges = workload.ranges();
        try (Backend backend = Backend.open("cuda")) {
            List<float[]> slices = workload.slices();
            TreeTiming tree = workload.tree(backend, slices);
            double[] append = count(workload, "append", workload.length(), tree::build);
            double[] query = count(workload, "query", ranges.size(), () -> ranges.forEach(tree::query));
            if (workload.layout().compressed()) {
                double[] alone = count(
                        workload, "append, alone", slices.size(), () -> appendEachAlone(workload, backend, slices));
                assertThat(alone[BLOCKING]).isLessThan(perAppend / 4);
                assertDocumented(workload, "append, alone", alone);
            }
            assertThat(backend.fallbacks()).isZero();
            assertThat(append[BLOCKING]).isLessThan(perAppend / 4);
            assertThat(query[BLOCKING]).isLessThan(perQuery / 4);
            assertDocumented(workload, "append", append);
            assertDocumented(workload, "query", query);
        }
    }

    private static void appendEachAlone(Workload workload, Backend backend, List<float[]> slices) {
        SegmentTree tree = backend.tree(workload.layout(), new MapNodeStore());
        TreeSpan span = TreeSpan.EMPTY;
        for (float[] slice : slices) {
            span = tree.append(span, slice);
        }
    }

    private static double[] count(Workload workload, String work, int times, Runnable all) {
        COLUMNS.forEach(column -> column.set(0));
        all.run();
        double[] means = COLUMNS.stream()
                .mapToDouble(column -> column.get() / (column.name().startsWith("BYTES") ? 1_000.0 : 1) / times)
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "%s%.1f | %.1f | %.2f | %,.0f | %,.0f |%n",
                rowStart(workload, work),
                means[0],
                means[1],
                means[2],
                means[3],
                means[4]);
        return means;
    }

    private static String rowStart(Workload workload, String work) {
        return "| " + workload.name() + " | " + work + " | ";
    }

    /** Rounding differs between processors, and decides the number of rounds now and then. */
    private static void assertDocumented(Workload workload, String work, double[] counted) throws IOException {
        String start = rowStart(workload, work);
        List<String> rows = Files.readAllLines(Path.of("../docs/gpu.md")).stream()
                .filter(line -> line.startsWith(start))
                .toList();
        assertThat(rows).hasSize(1);
        double[] documented = Arrays.stream(
                        rows.get(0).substring(start.length()).replace(",", "").split("\\|"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        for (int column = 0; column < counted.length; column++) {
            assertThat(documented[column])
                    .as(start + COLUMNS.get(column))
                    .isCloseTo(counted[column], withinPercentage(10));
        }
    }
}
