package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.Comparison;
import io.tucket.avro.CpComponent;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Scaling;
import io.tucket.protocol.Numbers;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The CSV columns that have a cell for each row of one factor. A group that the answer lacks has no columns. */
record FactorRows(Answer answer, int mode) {
    /** Release 1 wrote these in this order, right after the components. */
    static final List<String> FIRST_FINDINGS = List.of("cluster", "residual", "leverage", "observed_share");

    Factor factor() {
        return answer.getFactors().get(mode);
    }

    /** The columns, after one with the rows' labels. */
    ColumnRows labelled(String labelColumn, ColumnRows columns) {
        List<String> labels = RowLabels.of(answer, factor());
        return new ColumnRows()
                .with(
                        new ColumnNames(columns.columns()).next(labelColumn),
                        labels.subList(0, Math.min(labels.size(), columns.size())))
                .with(columns);
    }

    ColumnRows componentsAndFindings() {
        Factor factor = factor();
        ColumnRows columns = new ColumnRows();
        float[] values = Numbers.floats(factor.getValues());
        int rank = factor.getShape().get(1);
        for (int k = 0; k < rank; k++) {
            int column = k;
            columns.with(
                    "component_" + (k + 1),
                    new ComputedList<>(values.length / rank, row -> values[row * rank + column]));
        }
        add(columns, "cluster", clusters(factor.getClusters()));
        add(columns, "residual", factor.getResiduals());
        add(columns, "leverage", factor.getLeverages());
        add(columns, "observed_share", factor.getObservedShares());
        add(columns, "firmness", factor.getFirmness());
        if (Objects.equals(factor.getLeveragesForced(), true)) {
            columns.with("leverage_forced", Collections.nCopies(columns.size(), true));
        }
        return columns;
    }

    ColumnRows comparison() {
        ColumnRows columns = new ColumnRows();
        for (ModeComparison change : Comparisons.of(answer, factor())) {
            List<Integer> most = change.getMovedMost();
            columns.with("movement", change.getMovement());
            columns.with(
                    "moved_most",
                    new ComputedList<Object>(
                            change.getMovement().size(), row -> most.contains(row) ? most.indexOf(row) + 1 : ""));
        }
        Comparison other = answer.getComparison();
        if (other != null && factor().getClusters() != null) {
            add(columns, "other_cluster", clusters(other.getClusters()));
            add(columns, "other_firmness", other.getFirmness());
        }
        return columns;
    }

    ColumnRows cp() {
        ColumnRows columns = new ColumnRows();
        List<CpComponent> components =
                answer.getCp() == null ? List.of() : answer.getCp().getComponents();
        for (int k = 0; k < components.size(); k++) {
            columns.with(
                    "cp_" + (k + 1),
                    CellRows.values(components.get(k).getVectors().get(mode)));
        }
        return columns;
    }

    /** The scaling of the features. That of single cells has no place among a factor's rows. */
    ColumnRows scaling() {
        Scaling scaling = answer.getScaling();
        if (scaling == null
                || scaling.getShape() != null
                || mode < answer.getFactors().size() - 1) {
            return new ColumnRows();
        }
        return new ColumnRows().with("offset", perRow(scaling.getOffset())).with("scale", perRow(scaling.getScale()));
    }

    private List<Double> perRow(List<Double> values) {
        return values.size() == 1 ? Collections.nCopies(factor().getShape().get(0), values.get(0)) : values;
    }

    /** A row with no data has the cluster -1, and gets an empty cell. */
    private static @Nullable List<Object> clusters(@Nullable List<Integer> clusters) {
        return clusters == null
                ? null
                : new ComputedList<>(clusters.size(), row -> clusters.get(row) < 0 ? "" : clusters.get(row));
    }

    private static void add(ColumnRows columns, String name, @Nullable List<?> values) {
        if (values != null) {
            columns.with(name, values);
        }
    }
}
