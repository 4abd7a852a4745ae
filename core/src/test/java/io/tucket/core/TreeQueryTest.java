package io.tucket.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tucket.core.internal.api.ChosenRows;
import io.tucket.core.internal.reference.ScratchAls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds each kind of query to Tucker-ALS from scratch on the same cells. */
class TreeQueryTest {
    private static final int[] SHAPE = {120, 6};
    private static final int[] RANKS = {4, 4, 3};
    private static final List<float[]> SLICES = Samples.lowRank(3, 500, SHAPE, 9, 0.4);
    private static final TuckerTree TREE =
            Samples.tree(SLICES, SHAPE, TreeOptions.defaults().withRanks(RANKS));
    private static final int[] STATIONS = IntStream.range(0, SHAPE[0]).toArray();
    private static final int[] FEATURES = IntStream.range(0, SHAPE[1]).toArray();
    private static final int[] FIVE = {3, 17, 42, 43, 119};

    /** The cells that an answer is for, less its means. */
    private static List<float[]> cells(List<float[]> slices, int[] shape, TreeAnswer answer, int[]... rows) {
        int[] cells = ChosenRows.cellsAt(shape, rows);
        double[] means = answer.means().values();
        List<float[]> chosen = new ArrayList<>();
        for (long index : answer.slices()) {
            float[] slice = new float[cells.length];
            for (int at = 0; at < cells.length; at++) {
                slice[at] = (float) (slices.get((int) index)[cells[at]] - means[at]);
            }
            chosen.add(slice);
        }
        return chosen;
    }

    private record Question(TreeQuery query, int[] stations, int[] features) {}

    private static Stream<Question> questions() {
        TreeQuery range = TreeQuery.range(7, 461);
        TreeQuery many = TreeQuery.range(0, 21);
        for (int from = 40; from < 480; from += 40) {
            many = many.and(from, from + 21);
        }
        int[] nineTenths =
                IntStream.range(0, SHAPE[0]).filter(row -> row % 10 > 0).toArray();
        return Stream.of(
                new Question(TreeQuery.range(5, 130).and(300, 477), STATIONS, FEATURES),
                new Question(many, STATIONS, FEATURES),
                new Question(range.where(slice -> slice / 24 % 7 < 5), STATIONS, FEATURES),
                new Question(range.where(slice -> slice % 24 == 7), STATIONS, FEATURES),
                new Question(range, FIVE, FEATURES),
                new Question(range, nineTenths, FEATURES),
                new Question(range, STATIONS, new int[] {0, 1, 2, 4, 5}),
                new Question(range, nineTenths, new int[] {1, 4}),
                new Question(range.centered(), STATIONS, FEATURES),
                new Question(many.where(slice -> slice % 2 == 0).centered(), FIVE, new int[] {0, 2, 3}),
                new Question(TreeQuery.range(9, 18).centered(), STATIONS, FEATURES));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void answersAreCloseToFitsFromScratchAndStateTheirErrors(boolean exact) {
        DoubleSummaryStatistics excess =
                questions().mapToDouble(question -> excess(question, exact)).summaryStatistics();
        assertThat(excess.getAverage()).isLessThan(exact ? 0.0015 : 0.012);
        assertThat(excess.getMax()).isLessThan(exact ? 0.01 : 0.03);
    }

    private static double excess(Question question, boolean exact) {
        TreeQuery query = question.query().withRows(1, question.stations()).withRows(2, question.features());
        TreeAnswer answer = TREE.answer(exact ? query.exact() : query);
        List<float[]> cells = cells(SLICES, SHAPE, answer, question.stations(), question.features());
        Samples.assertCanonical(answer.tucker());
        assertThat(answer.isExact()).isEqualTo(exact);
        assertThat(answer.tucker().relativeError())
                .isCloseTo(ScratchAls.error(answer.tucker(), cells), withinPercentage(2));
        return Samples.excess(answer.tucker(), cells, answer.means().shape(), RANKS);
    }

    @Test
    void aSliceInTwoRangesCountsOnce() {
        TreeAnswer answer = TREE.answer(TreeQuery.range(50, 90).and(10, 60));
        assertThat(answer.slices()).containsExactly(LongStream.range(10, 90).toArray());
        assertThat(answer.tucker()).isEqualTo(TREE.query(10, 90));
    }

    @Test
    void theMeansAreThoseOfTheChosenCells() {
        TreeAnswer answer = TREE.answer(
                TreeQuery.range(10, 12).and(40, 41).withRows(1, 17, 3).centered());
        assertThat(answer.means().shape()).containsExactly(2, 6);
        for (int at = 0; at < 12; at++) {
            int cell = (at < 6 ? 3 : 17) * 6 + at % 6;
            assertThat(answer.means().values()[at])
                    .isCloseTo(
                            IntStream.of(10, 11, 40)
                                            .mapToDouble(t -> SLICES.get(t)[cell])
                                            .sum()
                                    / 3,
                            within(1e-6));
        }
    }

    @Test
    void onlyAnExactFitMayExceedTheStoredRanks() {
        TreeQuery high = TreeQuery.range(0, 100).withRanks(30, 30, 6);
        assertThatIllegalArgumentException().isThrownBy(() -> TREE.answer(high)).withMessageContaining("exact");
        Tucker tucker = TREE.answer(high.exact()).tucker();
        assertThat(tucker.ranks()).containsExactly(30, 30, 6);
        assertThat(Samples.excess(tucker, SLICES.subList(0, 100), SHAPE, 30, 30, 6))
                .isLessThan(0.005);
    }

    @Test
    void rowsThatTheNodesMissAreReadFromTheSlices() {
        List<float[]> slices = Samples.lowRank(5, 200, SHAPE, 5, 0.1);
        List<float[]> loud = Samples.lowRank(6, 200, new int[] {12, 6}, 1, 500);
        for (int t = 0; t < slices.size(); t++) {
            System.arraycopy(loud.get(t), 0, slices.get(t), 0, 72);
        }
        int[] quiet = IntStream.range(12, 120).toArray();
        try (TuckerTree tree =
                Samples.tree(slices, SHAPE, TreeOptions.defaults().withRanks(RANKS))) {
            TreeAnswer answer = tree.answer(TreeQuery.range(0, 200).withRows(1, quiet));
            List<float[]> cells = cells(slices, SHAPE, answer, quiet, FEATURES);
            assertThat(Samples.excess(answer.tucker(), cells, new int[] {108, 6}, RANKS))
                    .isLessThan(0.012);
        }
    }

    @Test
    void wideSlicesAllowAnExactFitOnlyIfTheyAreKept() {
        int[] shape = {900, 100};
        List<float[]> slices = Samples.lowRank(2, 9, shape, 4, 0.3);
        TreeQuery query = TreeQuery.range(0, 9).withRows(1, FIVE).exact();
        TreeOptions options = TreeOptions.defaults().withRanks(3, 3, 3);
        try (TuckerTree small = Samples.tree(slices, shape, options);
                TuckerTree kept = Samples.tree(slices, shape, options.withExactSlices())) {
            assertThat(small.answer(query).isExact()).isFalse();
            TreeAnswer answer = kept.answer(query);
            assertThat(answer.isExact()).isTrue();
            List<float[]> cells =
                    cells(slices, shape, answer, FIVE, IntStream.range(0, 100).toArray());
            assertThat(Samples.excess(answer.tucker(), cells, new int[] {5, 100}, 3, 3, 3))
                    .isLessThan(0.0015);
        }
    }

    @Test
    void oneCellOfOneSliceAndCentredConstantsGiveFiniteAnswers() {
        Tucker one =
                TREE.answer(TreeQuery.range(5, 6).withRows(1, 2).withRows(2, 3)).tucker();
        assertThat(Math.abs(one.core().values()[0])).isCloseTo(Math.abs(SLICES.get(5)[15]), within(1e-6));
        float[] constant = new float[720];
        Arrays.fill(constant, 0.1f);
        try (TuckerTree tree =
                Samples.tree(Stream.generate(() -> constant).limit(70).toList(), SHAPE, TreeOptions.defaults())) {
            Tucker nothing = tree.answer(TreeQuery.range(0, 70).centered()).tucker();
            Samples.assertCanonical(nothing);
            assertThat(nothing.relativeError()).isZero();
            assertThat(Arrays.stream(nothing.core().values()).map(Math::abs).max())
                    .hasValue(0);
        }
    }

    @Test
    void aChoiceOfNothingOrOfWhatIsNotThereIsRefused() {
        TreeQuery range = TreeQuery.range(0, 10);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TREE.answer(range.where(_slice -> false)))
                .withMessageContaining("at least one slice");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TREE.answer(range.and(490, 501)))
                .withMessage("the ranges must lie within [0, 500)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TREE.answer(range.withRows(1, 120)))
                .withMessage("choose at least one row of mode 1, each from 0 to 119");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TREE.answer(range.withRows(0, 1)))
                .withMessage("rows can be chosen in modes 1 to 2, not in 0");
    }
}
