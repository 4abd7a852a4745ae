package io.tucket.formats.dataset;

import io.tucket.formats.input.Account;
import io.tucket.formats.sort.Row;
import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Watches one network's readings for signs that they are misread, and warns of them. */
final class ReadingDoubts {
    private static final Set<Double> NINES =
            Set.of(99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 9999.99, 99999.0, 999999.0);

    /** A mark is at least this many times the size of its feature's other values. */
    private static final double MARK_RATIO = 1.5;

    private final List<String> features;
    private final MissingMarks common;

    /** Each feature's extremes, apart from its nines. */
    private final double[] least;

    private final double[] most;
    private final Map<Integer, Map<Double, Integer>> nines = new TreeMap<>();
    private final BitSet averagedAcrossNorth = new BitSet();
    private @Nullable Row previous;
    private String firstShared = "";

    /** @param common counts the marks that mean no data in any feature */
    ReadingDoubts(List<String> features, MissingMarks common) {
        this.features = features;
        this.common = common;
        least = new double[features.size()];
        most = new double[features.size()];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(most, Double.NEGATIVE_INFINITY);
    }

    /** Rows with the same time and labels come side by side. */
    void addRow(Row row) {
        if (previous != null
                && previous.time() == row.time()
                && previous.seriesNumber() == row.seriesNumber()
                && firstShared.isEmpty()) {
            Row first = previous.position() < row.position() ? previous : row;
            Row second = previous.position() < row.position() ? row : previous;
            firstShared = first.where() + " and "
                    + (second.file().equals(first.file()) ? "line " + second.line() : second.where());
        }
        previous = row;
    }

    void addValue(int cell, double value) {
        common.add(value);
        int feature = cell % most.length;
        if (value > most[feature] || value < least[feature]) {
            addExtreme(feature, value);
        }
    }

    private void addExtreme(int feature, double value) {
        if (NINES.contains(Math.abs(value)) || value == -9 || value == -9.9 || value == -9.99) {
            nines.computeIfAbsent(feature, _feature -> new TreeMap<>()).merge(value, 1, Integer::sum);
        } else {
            least[feature] = Math.min(least[feature], value);
            most[feature] = Math.max(most[feature], value);
        }
    }

    /** A value is averaged with others whose mean so far is this. */
    void addAveraged(int cell, double value, double mean) {
        if (Math.abs(value - mean) > 180) {
            averagedAcrossNorth.set(cell % most.length);
        }
    }

    /** @param adviceOnAveraging what to do about rows that share a time and labels; empty if they are meant to be averaged */
    void warn(String adviceOnAveraging, Account account) {
        if (!firstShared.isEmpty() && !adviceOnAveraging.isEmpty()) {
            account.say("warning: rows with the same time and labels are averaged, such as %s. %s"
                    .formatted(firstShared, adviceOnAveraging));
        }
        List<String> directions = averagedAcrossNorth.stream()
                .mapToObj(features::get)
                .filter(NameHints::isDirection)
                .toList();
        if (!directions.isEmpty()) {
            account.say(
                    ("warning: %s is averaged as a plain number, so 350 and 10 give 180. If it is a direction in degrees,"
                                    + " give --angles %s")
                            .formatted(Text.quote(directions.get(0)), Account.shellWord(String.join(",", directions))));
        }
        List<String> marks = new ArrayList<>();
        nines.forEach((feature, counts) -> counts.forEach((value, count) -> {
            if (looksLikeMark(feature, value, count) && !MissingMarks.warnsOf(value, count)) {
                marks.add(features.get(feature) + "=" + NumberText.format(value));
            }
        }));
        if (!marks.isEmpty()) {
            account.say(
                    "warning: some features have nines far from their other values, which are taken as readings; if they mean no data, give --missing "
                            + Account.shellWord(String.join(",", marks.subList(0, Math.min(marks.size(), 50)))));
        }
    }

    private boolean looksLikeMark(int feature, double value, int count) {
        if (least[feature] > most[feature]) {
            return count > 2;
        }
        return value > 0
                ? value > MARK_RATIO * Math.max(most[feature], -least[feature])
                : least[feature] >= 0 ? count > 1 || value <= -99 : value <= -99 && value < MARK_RATIO * least[feature];
    }
}
