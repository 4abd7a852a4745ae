package io.tucket.core.internal.stitch;

/** Slices as the rows of a matrix, which is read in batches so that it need not fit in memory. */
public interface SliceBatches {
    /** Takes the rows from {@code first} on. They are the start of {@code values}, which serves the next batch too. */
    interface Reader {
        void read(int first, int rows, float[] values);
    }

    /** The number of slices, and then a slice's shape. */
    int[] shape();

    /** The numbers have been divided by two to this power. */
    int exponent();

    /** Gives all batches in order. */
    void forEach(Reader reader);
}
