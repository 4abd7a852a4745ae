package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A factor's rows, each with its label, its components and its findings. */
record FactorRows(Answer answer, Factor factor, String labelColumn) implements CsvRows {
    /** The columns after the label that a table of all these factors needs. */
    static Stream<String> valueColumns(List<Factor> factors) {
        int rank = factors.stream()
                .mapToInt(factor -> factor.getShape().get(1))
                .max()
                .orElse(0);
        return Stream.concat(
                IntStream.rangeClosed(1, rank).mapToObj(k -> "component_" + k), findings(factors).keySet().stream());
    }

    private static Map<String, Function<Factor, @Nullable List<? extends Number>>> findings(List<Factor> factors) {
        Map<String, Function<Factor, @Nullable List<? extends Number>>> findings = new LinkedHashMap<>();
        findings.put("cluster", Factor::getClusters);
        findings.put("residual", Factor::getResiduals);
        findings.put("leverage", Factor::getLeverages);
        findings.put("observed_share", Factor::getObservedShares);
        findings.values().removeIf(column -> factors.stream().allMatch(factor -> column.apply(factor) == null));
        return findings;
    }

    @Override
    public List<String> columns() {
        List<String> values = valueColumns(List.of(factor)).toList();
        return Stream.concat(Stream.of(new ColumnNames(values).next(labelColumn)), values.stream())
                .toList();
    }

    @Override
    public void forEach(Consumer<List<String>> out) {
        float[] values = Numbers.floats(factor.getValues());
        int width = factor.getShape().get(1);
        List<List<? extends Number>> findings = new ArrayList<>();
        findings(List.of(factor))
                .values()
                .forEach(column -> Stream.ofNullable(column.apply(factor)).forEach(findings::add));
        for (int row = 0; row < values.length / width; row++) {
            List<String> cells = new ArrayList<>(List.of(CsvCells.text(RowLabels.of(answer, factor, row))));
            for (int k = 0; k < width; k++) {
                cells.add(CsvCells.score(values[row * width + k]));
            }
            for (List<? extends Number> finding : findings) {
                // Only clusters are whole numbers, and a row with no data has the cluster -1.
                cells.add(
                        finding.get(row) instanceof Integer cluster && cluster < 0
                                ? ""
                                : CsvCells.score(finding.get(row)));
            }
            out.accept(cells);
        }
    }
}
