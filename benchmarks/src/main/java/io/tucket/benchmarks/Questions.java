package io.tucket.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Draws seeded queries of each kind for one tensor. */
final class Questions {
    private static final int FEWEST_ROWS = 5;
    private static final int FEWEST_SLICES = 24;
    /** The lengths of the ranges, as shares of the history. */
    private static final double[] SHARES = {0.1, 0.36, 0.8};

    private final QueriedTensor tensor;
    private final Random random = new Random(1);
    private final List<Question> drawn = new ArrayList<>();

    /** Questions of one {@code kind} share a row of the table. */
    record Question(String kind, String detail, ChosenCells cells) {}

    Questions(QueriedTensor tensor) {
        this.tensor = tensor;
    }

    static List<Question> of(QueriedTensor tensor) {
        Questions questions = new Questions(tensor);
        for (double share : SHARES) {
            int length = Math.min(tensor.length(), Math.max(FEWEST_SLICES, (int) (share * tensor.length())));
            questions.add("plain", "", questions.range(length));
            questions.addSubsets(length);
            for (int count : new int[] {2, 4, 12}) {
                questions.add("unions", count + " ranges", questions.union(length, count));
            }
            questions.addCalendars(length);
            questions.addCentred(length);
        }
        return questions.drawn;
    }

    ChosenCells range(int length) {
        int from = random.nextInt(tensor.length() - length + 1);
        return ChosenCells.range(tensor.data(), from, from + length);
    }

    /** About {@code length} slices in all. The history is cut into equal parts, and each holds one range. */
    ChosenCells union(int length, int count) {
        int part = tensor.length() / count;
        int each = Math.min(part, length / count);
        int[] starts = IntStream.range(0, count)
                .map(i -> i * part + random.nextInt(Math.max(1, part - each)))
                .toArray();
        ChosenCells cells = ChosenCells.range(tensor.data(), starts[0], starts[0] + each);
        for (int i = 1; i < count; i++) {
            cells = cells.and(starts[i], starts[i] + each);
        }
        return cells;
    }

    ChosenCells someRows(ChosenCells cells, int mode, int count) {
        int size = tensor.data().shape()[mode - 1];
        return cells.withRows(
                mode,
                random.ints(0, size)
                        .distinct()
                        .limit(Math.min(count, size))
                        .sorted()
                        .toArray());
    }

    int stations() {
        return tensor.data().shape()[0];
    }

    private void addSubsets(int length) {
        int all = stations();
        IntStream.of(FEWEST_ROWS, all / 20, all / 4, all / 2, 3 * all / 4, 9 * all / 10, all - 1)
                .filter(count -> count >= FEWEST_ROWS)
                .distinct()
                .forEach(count -> add("subsets", count + " stations", someRows(range(length), 1, count)));
        int features = Math.max(2, tensor.data().shape()[1] / 3);
        add("subsets", features + " features", someRows(range(length), 2, features));
    }

    private void addCalendars(int length) {
        add("calendars", "five days a week", range(length).where(days(0, 5)));
        add("calendars", "two days a week", range(length).where(days(5, 7)));
        if (tensor.slicesPerDay() >= 24) {
            add("calendars", "three hours a day", range(length).where(hours(7, 10)));
            add("calendars", "office hours", range(length).where(days(0, 5).and(hours(8, 18))));
        }
    }

    private void addCentred(int length) {
        add("centred", "a range", range(length).withoutMeans());
        add("centred", "4 ranges", union(length, 4).withoutMeans());
        ChosenCells half = someRows(range(length), 1, Math.max(FEWEST_ROWS, stations() / 2));
        add(
                "centred",
                "half the stations, five days a week",
                half.where(days(0, 5)).withoutMeans());
    }

    private IntPredicate days(int from, int to) {
        return index -> between(index / tensor.slicesPerDay() % 7, from, to);
    }

    private IntPredicate hours(int from, int to) {
        return index -> between(24 * index / tensor.slicesPerDay() % 24, from, to);
    }

    private static boolean between(int value, int from, int to) {
        return from <= value && value < to;
    }

    private void add(String kind, String detail, ChosenCells cells) {
        drawn.add(new Question(kind, detail, cells));
    }
}
