package io.tucket.engine.query;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Mode;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of each mode but time that a {@code select} names, in the network's order. */
public final class Selection {
    private final List<Mode> modes;
    private final int[] shape;
    /** Null for a mode that is taken whole. */
    private final int[] @Nullable [] chosen;

    /**
     * Finds the rows.
     *
     * @throws BadInput with the cause, if the network has no such mode or label
     */
    public Selection(NetworkSpec spec, @Nullable Map<String, List<String>> select) {
        modes = spec.definition().getModes();
        shape = spec.axes().shape();
        chosen = new int[shape.length][];
        Map<String, List<String>> named = requireNonNullElse(select, Map.of());
        named.forEach((name, labels) -> {
            int mode = mode(spec, "select", name);
            if (labels.isEmpty()) {
                throw new BadInput(
                        "select names no label of " + Text.quote(name) + "; leave a mode out to take it whole");
            }
            chosen[mode] =
                    Arrays.stream(rows(spec, mode, labels)).distinct().sorted().toArray();
        });
    }

    /** The position of the mode that this field of a query names. */
    static int mode(NetworkSpec spec, String field, String name) {
        List<String> names =
                spec.definition().getModes().stream().map(Mode::getName).toList();
        if (!names.contains(name)) {
            throw new BadInput(field + " names " + Text.quote(name) + ", but the modes are " + names);
        }
        return names.indexOf(name);
    }

    /** The rows with these labels, in the order given. */
    static int[] rows(NetworkSpec spec, int mode, List<String> labels) {
        int[] rows =
                labels.stream().mapToInt(label -> spec.axes().row(mode, label)).toArray();
        for (int at = 0; at < rows.length; at++) {
            if (rows[at] < 0) {
                throw new BadInput("mode %s has no label %s"
                        .formatted(
                                Text.quote(
                                        spec.definition().getModes().get(mode).getName()),
                                Text.quote(labels.get(at))));
            }
        }
        return rows;
    }

    int[] shape() {
        return IntStream.range(0, shape.length)
                .map(mode -> {
                    int[] rows = chosen[mode];
                    return rows == null ? shape[mode] : rows.length;
                })
                .toArray();
    }

    int count() {
        return Arrays.stream(shape()).reduce(1, (a, b) -> a * b);
    }

    int[][] rows() {
        return IntStream.range(0, shape.length).mapToObj(this::rows).toArray(int[][]::new);
    }

    private int[] rows(int mode) {
        int[] rows = chosen[mode];
        return rows != null ? rows : IntStream.range(0, shape[mode]).toArray();
    }

    /** The chosen cells' positions in a slice, rising. */
    public int[] cells() {
        return cellsAt(shape, rows());
    }

    /** The positions in a slice of the cells at these rows of each mode. */
    static int[] cellsAt(int[] shape, int[][] rows) {
        int[] cells = {0};
        for (int mode = 0; mode < shape.length; mode++) {
            int[] outer = cells;
            int[] inner = rows[mode];
            int size = shape[mode];
            cells = new int[outer.length * inner.length];
            Arrays.setAll(cells, at -> outer[at / inner.length] * size + inner[at % inner.length]);
        }
        return cells;
    }

    boolean contains(int cell) {
        for (int mode = shape.length - 1, rest = cell; mode >= 0; rest /= shape[mode--]) {
            int[] rows = chosen[mode];
            if (rows != null && Arrays.binarySearch(rows, rest % shape[mode]) < 0) {
                return false;
            }
        }
        return true;
    }

    List<String> modeNames() {
        return modes.stream().map(Mode::getName).toList();
    }

    List<List<String>> labels() {
        return IntStream.range(0, shape.length)
                .mapToObj(mode -> {
                    List<String> all = Records.labels(modes.get(mode));
                    return Arrays.stream(rows(mode)).mapToObj(all::get).toList();
                })
                .toList();
    }
}
