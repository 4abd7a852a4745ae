package io.tucket.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * The section on subsets, unions, calendars, exact fits and CP. To measure only some of its tables, list them in the
 * property {@code parts}.
 */
final class RicherQueries {
    private static final String INTRODUCTION = """
            ## Subsets, unions, exact fits and CP

            The library answers seeded queries for a tenth, 36% and 80% of each history, and for at least 24 slices. The reference
            is Tucker-ALS from scratch on the same cells. The trees keep their slices as they came, which for wide slices takes `withExactSlices()`.
            The ranks are 10, 10, 5 for air, 10, 5, 5 for Beijing, 8, 5, 5, 3 for mobility, and otherwise 10, 10, 10.
            """;
    private static final String ACCURACY = """

            - *Subsets* have from 5 random stations to all but one, or a third of the features. These are a slice's first and second modes.
            - *Unions* have 2, 4 or 12 ranges, spread over the history.
            - *Calendars* keep five or two days of each week, three hours of each day, or ten hours of five days.
            - *Centred* queries take a range, a union, or half the stations on five days of each week.
            - *On decomposed slices* is the default tree, which keeps a wide slice only as its own decomposition.
            - *Misreport* is how far `relativeError` is from the true error, as a share of the true error.

            """;
    private static final String COST = """

            The next table gives times as ratios to a plain query for as many slices. Each time is a median over 16 queries, and the kinds take turns.

            """;
    private static final String EXACT = """

            Exact fits are timed on three ranges, against TensorLy's `tucker` [as above](#against-other-methods).

            """;
    private static final String CP = """

            CP is fitted to the same three ranges. Tucket's time includes the query at the stored ranks. TensorLy runs `parafac` on the raw range,
            in float32 on one thread. It starts from a randomized SVD, or at random if a mode has fewer rows than there are components.
            It stops by its defaults: after 100 sweeps, or at a tolerance of 1e-8.

            """;

    private RicherQueries() {}

    static String section(Path scratch) throws IOException, InterruptedException {
        List<String> parts =
                List.of(System.getProperty("parts", "accuracy,cost,exact,cp").split(",", -1));
        List<QueriedTensor> tensors = QueriedTensor.all();
        TensorLy peer = new TensorLy(scratch);
        StringBuilder text = new StringBuilder(INTRODUCTION);
        for (String part : parts) {
            text.append(
                    switch (part) {
                        case "accuracy" -> ACCURACY + QueryAccuracy.table(tensors);
                        case "cost" -> COST + QueryCost.unionsAndSubsets(tensors);
                        case "exact" -> EXACT + QueryCost.exactFits(tensors, peer);
                        case "cp" -> CP + CpComparison.table(tensors, peer);
                        default -> throw new IllegalArgumentException("the section has no part named " + part);
                    });
        }
        return text.toString();
    }
}
