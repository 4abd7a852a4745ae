package io.tucket.converters.netcdf;

import io.tucket.formats.text.Names;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The labels along a dimension.
 *
 * @param source the variable that they are from; empty if they are just the positions, from 0
 */
record DimensionLabels(List<String> labels, Optional<Variable> source) {
    /** Takes the best variable whose values tell all positions apart. */
    static DimensionLabels of(String dimension, int length, List<Variable> all, VariableReader reader)
            throws IOException {
        for (Variable candidate : candidates(dimension, all)) {
            Function<int[], String> texts = reader.texts(candidate);
            List<String> labels = IntStream.range(0, length)
                    .mapToObj(at -> texts.apply(new int[] {at}))
                    .toList();
            if (!labels.contains("") && Set.copyOf(labels).size() == length) {
                return new DimensionLabels(labels, Optional.of(candidate));
            }
        }
        return new DimensionLabels(
                IntStream.range(0, length).mapToObj(String::valueOf).toList(), Optional.empty());
    }

    static List<Variable> candidates(String dimension, List<Variable> all) {
        return all.stream()
                .filter(each -> each.dimensions().equals(List.of(dimension)) && (each.isText() || each.isNumber()))
                .filter(each -> each.has("cf_role") || each.isCoordinate() || each.isText() || namesThings(each))
                .sorted(Comparator.<Variable, Boolean>comparing(each -> !each.has("cf_role"))
                        .thenComparing(each -> !each.isCoordinate())
                        .thenComparing(each -> !namesThings(each))
                        .thenComparing(each -> !each.isText()))
                .toList();
    }

    private static boolean namesThings(Variable variable) {
        String name = variable.shortName();
        return Names.isPlace(name)
                || Names.isIdentifier(name)
                || Names.key(name).endsWith("name");
    }

    /** Whether the labels say which station or feature a file is of, even if it has only one. */
    boolean identifies(String name) {
        return source.filter(variable ->
                        variable.has("cf_role") || variable.isText() || Names.isPlace(name) || Names.isFeature(name))
                .isPresent();
    }
}
