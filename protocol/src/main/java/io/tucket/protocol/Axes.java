package io.tucket.protocol;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.avro.Reading;
import io.tucket.protocol.codec.FeatureValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The modes of a network's slices. This is the only class that turns labels into rows and cells. */
public final class Axes {
    private static final int MAX_LABEL_CHARS = 1_000;
    private static final Pattern ROW_NUMBER = Pattern.compile("[0-9]{1,9}");

    private final List<Mode> modes;
    private final int[] shape;
    private final int cells;
    private final long labelBytes;
    private final List<Map<String, Integer>> rows = new ArrayList<>();

    /** Most readings have the features of the one before. Threads may share this, because a record never changes. */
    private @Nullable FeatureRows lastFeatures;

    private record FeatureRows(FeatureValues of, int[] rows) {}

    public Axes(Definition definition) {
        modes = definition.getModes();
        shape = Records.shape(definition);
        cells = Limits.cells(shape);
        labelBytes = modes.stream()
                .flatMap(mode -> mode.getLabels().stream())
                .mapToLong(label -> 16L + label.length())
                .sum();
        Set<String> names = new HashSet<>(Set.of("time"));
        for (int mode = 0; mode < shape.length; mode++) {
            if (!names.add(modes.get(mode).getName())) {
                throw new BadInput(
                        "two modes are named " + Text.quote(modes.get(mode).getName()));
            }
            rows.add(index(modes.get(mode), shape[mode], Objects.equals(definition.getGrow(), true)));
        }
    }

    /** In a network that grows, the last rows may have no coordinates. */
    private static Map<String, Integer> index(Mode mode, int size, boolean grows) {
        String name = "mode " + Text.quote(mode.getName());
        if (!mode.getLabels().isEmpty() && mode.getLabels().size() != size) {
            throw new BadInput(
                    name + " has size " + size + " but " + mode.getLabels().size() + " labels");
        }
        List<List<Double>> coordinates = mode.getCoordinates();
        if (coordinates != null
                && (coordinates.size() > size
                        || (coordinates.size() < size && !grows)
                        || !coordinates.stream().allMatch(Axes::isPoint))) {
            throw new BadInput(name + " needs one [x, y] of coordinates for each of its " + size + " rows");
        }
        Map<String, Integer> index = new HashMap<>();
        for (String label : mode.getLabels()) {
            if (label.length() > MAX_LABEL_CHARS) {
                throw new BadInput(name + " has a label of over " + MAX_LABEL_CHARS + " characters");
            }
            if (index.put(label, index.size()) != null) {
                throw new BadInput(name + " has the label " + Text.quote(label) + " twice");
            }
        }
        return index;
    }

    private static boolean isPoint(List<Double> point) {
        return point.size() == 2 && point.stream().allMatch(Double::isFinite);
    }

    public int[] shape() {
        return shape.clone();
    }

    public int cells() {
        return cells;
    }

    /** The size of a slice's values. */
    public long sliceBytes() {
        return (long) cells * Float.BYTES;
    }

    /** The number of stations, which are the rows of the first mode. */
    public int stations() {
        return shape[0];
    }

    public int features() {
        return shape[shape.length - 1];
    }

    /** The row of a label, or -1. In a mode without labels, a row's number serves as its label. */
    public int row(int mode, String label) {
        if (!rows.get(mode).isEmpty()) {
            return rows.get(mode).getOrDefault(label, -1);
        }
        return ROW_NUMBER.matcher(label).matches() && Integer.parseInt(label) < shape[mode]
                ? Integer.parseInt(label)
                : -1;
    }

    /** The cell of each of a reading's values, in the order of its map. */
    public int[] cellsOf(Reading reading) {
        int first = firstCell(reading.getLabels());
        FeatureValues values = FeatureValues.of(reading.getValues());
        FeatureRows known = lastFeatures;
        if (known == null || !values.hasFeaturesOf(known.of())) {
            known = new FeatureRows(values, rowsOf(values.features()));
            lastFeatures = known;
        }
        return plus(known.rows(), first);
    }

    /**
     * The cell of each of these features, under one label for each mode but the last.
     *
     * @throws Refusal if the definition has no such cell
     */
    public int[] cellsOf(List<String> labels, List<String> features) {
        int first = firstCell(labels);
        return plus(rowsOf(features), first);
    }

    private int firstCell(List<String> labels) {
        int last = shape.length - 1;
        if (labels.size() != last) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE,
                    "a reading of this network has " + last + " labels, not " + labels.size());
        }
        int first = 0;
        for (int mode = 0; mode < last; mode++) {
            first = (first + knownRow(mode, labels.get(mode))) * shape[mode + 1];
        }
        return first;
    }

    private int[] rowsOf(List<String> features) {
        int[] found = new int[features.size()];
        for (int at = 0; at < found.length; at++) {
            found[at] = knownRow(shape.length - 1, features.get(at));
        }
        return found;
    }

    private static int[] plus(int[] rows, int first) {
        int[] cells = new int[rows.length];
        for (int at = 0; at < rows.length; at++) {
            cells[at] = first + rows[at];
        }
        return cells;
    }

    /** The inverse of {@link #row}. */
    public String label(int mode, int row) {
        List<String> named = modes.get(mode).getLabels();
        return named.isEmpty() ? Integer.toString(row) : named.get(row);
    }

    /** A cell's label in each mode. */
    public List<String> labelsOf(int cell) {
        String[] labels = new String[shape.length];
        for (int mode = shape.length - 1, rest = cell; mode >= 0; rest /= shape[mode--]) {
            labels[mode] = label(mode, rest % shape[mode]);
        }
        return List.of(labels);
    }

    /** About the size of all labels in an answer. */
    public long labelBytes() {
        return labelBytes;
    }

    public long heapBytes() {
        return 128L * rows.stream().mapToInt(Map::size).sum() + labelBytes;
    }

    private int knownRow(int mode, String label) {
        int row = row(mode, label);
        if (row < 0) {
            throw new Refusal(
                    DeadLetterReason.UNKNOWN_LABEL,
                    "the definition's mode " + Text.quote(modes.get(mode).getName()) + " has no label "
                            + Text.quote(label) + "; to add it, set grow in the definition, or give --grow");
        }
        return row;
    }
}
