package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.CpComponent;
import io.tucket.avro.Factor;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts CP components in words. They count from 1, as a factor's components do. */
final class CpLines {
    private static final int ROWS_SHOWN = 3;

    private CpLines() {}

    static List<String> of(Answer answer) {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(Locale.ROOT, "CP error: %.3f", answer.getCp().getRelativeError()));
        List<CpComponent> components = answer.getCp().getComponents();
        for (int k = 0; k < components.size(); k++) {
            CpComponent component = components.get(k);
            lines.add("CP component " + (k + 1) + ": weight " + TerminalTables.rounded(component.getWeight(), 3)
                    + cancelled(component));
            for (int mode = 0; mode < component.getVectors().size(); mode++) {
                double[] vector = Numbers.doubles(component.getVectors().get(mode));
                Factor factor = answer.getFactors().get(mode);
                if (vector.length > 0) {
                    lines.add("  " + factor.getMode() + ": "
                            + largest(vector, RowLabels.of(answer, factor), mode == 0 ? 1 : ROWS_SHOWN));
                }
            }
        }
        return lines;
    }

    private static String cancelled(CpComponent component) {
        return component.getCancels().isEmpty()
                ? ""
                : component.getCancels().stream()
                        .map(other -> String.valueOf(other + 1))
                        .collect(Collectors.joining(" and ", "; largely cancels ", ", so do not read it alone"));
    }

    private static String largest(double[] vector, List<String> labels, int count) {
        return IntStream.range(0, vector.length)
                .filter(row -> !Double.isNaN(vector[row]))
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -Math.abs(vector[row])))
                .limit(count)
                .map(row -> String.format(Locale.ROOT, "%s (%.2f)", labels.get(row), vector[row]))
                .collect(Collectors.joining(", "));
    }
}
