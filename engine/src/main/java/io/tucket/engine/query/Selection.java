package io.tucket.engine.query;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Mode;
import io.tucket.core.internal.api.ChosenRows;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.Axes;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of each mode but time that a {@code select} names, in the network's order. */
public final class Selection {
    private final List<Mode> modes;
    private final Axes axes;
    private final Map<String, List<String>> named;
    private ChosenRows chosen;

    /**
     * Finds the rows.
     *
     * @throws BadInput with the cause, if the network has no such mode or label
     */
    public Selection(NetworkSpec spec, @Nullable Map<String, List<String>> select) {
        modes = spec.definition().getModes();
        axes = spec.axes();
        chosen = ChosenRows.all(axes.shape());
        named = requireNonNullElse(select, Map.of());
        named.forEach((name, labels) -> {
            int mode = mode(spec, "select", name);
            if (labels.isEmpty()) {
                throw new BadInput(
                        "select names no label of " + Text.quote(name) + "; leave a mode out to take it whole");
            }
            chosen = chosen.with(mode, rows(spec, mode, labels));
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

    ChosenRows chosen() {
        return chosen;
    }

    int[] shape() {
        return chosen.shape();
    }

    int count() {
        return chosen.count();
    }

    /** The chosen cells' positions in a slice, rising. */
    public int[] cells() {
        return chosen.cells();
    }

    boolean contains(int cell) {
        return chosen.contains(cell);
    }

    List<String> modeNames() {
        return modes.stream().map(Mode::getName).toList();
    }

    List<List<String>> labels() {
        return IntStream.range(0, modes.size()).mapToObj(this::labels).toList();
    }

    private List<String> labels(int mode) {
        return IntStream.range(0, shape()[mode])
                .mapToObj(position -> label(mode, position))
                .toList();
    }

    /** The same, but none for a mode that has only numbers and that {@code select} does not name. */
    List<String> factorLabels(int mode) {
        return named.containsKey(modes.get(mode).getName())
                ? labels(mode)
                : modes.get(mode).getLabels();
    }

    /** The label of a mode's chosen row at this position. */
    String label(int mode, int position) {
        return axes.label(mode, chosen.isWhole(mode) ? position : chosen.rows(mode)[position]);
    }

    /** The label in each mode of the chosen cell at this position. */
    List<String> labelsOf(int position) {
        int[] shape = shape();
        String[] labels = new String[shape.length];
        for (int mode = shape.length - 1, rest = position; mode >= 0; rest /= shape[mode--]) {
            labels[mode] = label(mode, rest % shape[mode]);
        }
        return List.of(labels);
    }
}
