package io.tucket.core;

import io.tucket.core.internal.linalg.Shapes;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A row-major tensor of doubles. */
public final class Tensor {
    private final int[] shape;
    private final double[] values;

    /** Wraps {@code values} without copying them. */
    public Tensor(int[] shape, double[] values) {
        if (Shapes.volume(shape) != values.length) {
            throw new IllegalArgumentException(
                    "a %s tensor cannot hold %d values".formatted(Shapes.text(shape), values.length));
        }
        this.shape = shape.clone();
        this.values = values;
    }

    public int[] shape() {
        return shape.clone();
    }

    public double get(int... index) {
        if (index.length != shape.length) {
            throw new IllegalArgumentException(
                    "a %s tensor takes %d indices, not %d".formatted(Shapes.text(shape), shape.length, index.length));
        }
        int at = 0;
        for (int mode = 0; mode < shape.length; mode++) {
            at = at * shape[mode] + Objects.checkIndex(index[mode], shape[mode]);
        }
        return values[at];
    }

    /** The tensor's own array, not a copy. */
    public double[] values() {
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tensor tensor
                && Arrays.equals(shape, tensor.shape)
                && Arrays.equals(values, tensor.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return "Tensor " + Shapes.text(shape);
    }
}
