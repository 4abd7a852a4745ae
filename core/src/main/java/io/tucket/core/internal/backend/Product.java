package io.tucket.core.internal.backend;

import java.util.function.UnaryOperator;

/**
 * {@code c = a b}, or {@code c += a b}, repeated {@code count} times with each operand moved on by its stride. When the
 * stride of {@code c} is zero, the products are summed. {@code c} shares no memory with {@code a} or {@code b}.
 */
public record Product(
        MatrixView a,
        MatrixView b,
        MatrixView c,
        boolean accumulate,
        int count,
        int strideA,
        int strideB,
        int strideC) {

    public Product {
        if (a.columns() != b.rows() || a.rows() != c.rows() || b.columns() != c.columns() || c.transposed()) {
            throw new IllegalArgumentException("cannot multiply %s by %s into %s".formatted(a, b, c));
        }
    }

    public static Product of(MatrixView a, MatrixView b, MatrixView c) {
        return new Product(a, b, c, false, 1, 0, 0, 0);
    }

    /** This product with each operand replaced. */
    public Product on(UnaryOperator<MatrixView> replace) {
        return new Product(
                replace.apply(a), replace.apply(b), replace.apply(c), accumulate, count, strideA, strideB, strideC);
    }

    public Product accumulating(boolean add) {
        return new Product(a, b, c, add, count, strideA, strideB, strideC);
    }

    public Product repeated(int times, int stepA, int stepB, int stepC) {
        return new Product(a, b, c, accumulate, times, stepA, stepB, stepC);
    }
}
