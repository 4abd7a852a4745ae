package io.tucket.protocol;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The values that each feature of a network can take, from its definition's {@code valid}. Both ends are valid. */
public final class ValidRanges {
    private final double[] least;
    private final double[] most;

    /**
     * Checks the definition's ranges.
     *
     * @throws BadInput with the cause, if one names no feature or is no range
     */
    public ValidRanges(Definition definition, Axes axes) {
        Map<String, List<Double>> given = requireNonNullElse(definition.getValid(), Map.of());
        least = new double[given.isEmpty() ? 0 : axes.features()];
        most = new double[least.length];
        Arrays.fill(least, Double.NEGATIVE_INFINITY);
        Arrays.fill(most, Double.POSITIVE_INFINITY);
        int lastMode = definition.getModes().size() - 1;
        given.forEach((name, ends) -> {
            int feature = axes.row(lastMode, name);
            if (feature < 0) {
                throw new BadInput("valid names %s, but the features are %s"
                        .formatted(
                                Text.quote(name),
                                Text.cut(
                                        String.join(
                                                ", ",
                                                Records.labels(
                                                        definition.getModes().get(lastMode))),
                                        500)));
            }
            if (ends.size() == 2) {
                least[feature] = requireNonNullElse(ends.get(0), Double.NEGATIVE_INFINITY);
                most[feature] = requireNonNullElse(ends.get(1), Double.POSITIVE_INFINITY);
            }
            if (ends.size() != 2 || !(least[feature] <= most[feature])) {
                throw new BadInput("the valid range of %s must be two numbers, the lower first, not %s"
                        .formatted(Text.quote(name), Text.cut(ends.toString(), 100)));
            }
        });
    }

    /** Whether the definition gives no range at all. */
    public boolean isEmpty() {
        return least.length == 0;
    }

    /** Whether this is a finite value outside the range of its cell's feature. */
    public boolean excludes(int cell, double value) {
        return !isEmpty()
                && Double.isFinite(value)
                && (value < least[cell % least.length] || value > most[cell % least.length]);
    }

    /** Replaces each of a slice's invalid values with NaN, and returns how many there were. */
    public int blank(float[] slice) {
        int count = 0;
        for (int cell = 0; cell < slice.length && !isEmpty(); cell++) {
            if (excludes(cell, slice[cell])) {
                slice[cell] = Float.NaN;
                count++;
            }
        }
        return count;
    }

    /** Whether a slice's value is invalid. The ends are rounded as it was, so that 0.1 is within 0..0.1. */
    public boolean excludes(int cell, float value) {
        return !isEmpty()
                && Float.isFinite(value)
                && (value < (float) least[cell % least.length] || value > (float) most[cell % least.length]);
    }
}
