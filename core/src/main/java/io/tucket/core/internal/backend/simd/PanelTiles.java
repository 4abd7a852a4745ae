package io.tucket.core.internal.backend.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The {@link Tiles} for products in which b and c are exactly two vectors wide, as at the default ranks on AVX2. Their
 * strides are constants, so the compiler drops most bounds checks, and has the registers for twelve sums.
 */
final class PanelTiles {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    static final int PANEL = 2 * LANES;
    private static final int HEIGHT = 6;

    private float[] a = new float[0];
    private int down;
    private int across;
    private float[] b = a;
    private int firstB;
    private int depth;
    private float[] c = a;
    private int atC;
    private boolean add;

    void setLeft(float[] values, int rowStride, int columnStride) {
        a = values;
        down = rowStride;
        across = columnStride;
    }

    void setRight(float[] values, int first, int count) {
        b = values;
        firstB = first;
        depth = count;
    }

    /** Lets go of the operands, which may be large. */
    void clear(float[] empty) {
        a = empty;
        b = empty;
        c = empty;
    }

    /** Computes those of {@code count} rows that fill whole tiles, and returns how many they are. */
    int multiply(int firstA, float[] result, int firstC, int count, boolean accumulate) {
        c = result;
        add = accumulate;
        int done = 0;
        for (; done + HEIGHT <= count; done += HEIGHT) {
            atC = firstC + done * PANEL;
            if (down == 1) {
                sixByTwoAlongColumns(firstA + done);
            } else {
                sixByTwo(firstA + done * down);
            }
        }
        return done;
    }

    private void sixByTwo(int firstA) {
        float[] left = a;
        float[] right = b;
        int stepA = across;
        int next = down;
        FloatVector c00 = FloatVector.zero(SPECIES);
        FloatVector c01 = c00;
        FloatVector c10 = c00;
        FloatVector c11 = c00;
        FloatVector c20 = c00;
        FloatVector c21 = c00;
        FloatVector c30 = c00;
        FloatVector c31 = c00;
        FloatVector c40 = c00;
        FloatVector c41 = c00;
        FloatVector c50 = c00;
        FloatVector c51 = c00;
        int atA = firstA;
        int atB = firstB;
        int end = atB + depth * PANEL;
        do {
            FloatVector b0 = FloatVector.fromArray(SPECIES, right, atB);
            FloatVector b1 = FloatVector.fromArray(SPECIES, right, atB + LANES);
            FloatVector x = FloatVector.broadcast(SPECIES, left[atA]);
            c00 = x.fma(b0, c00);
            c01 = x.fma(b1, c01);
            int below = atA + next;
            x = FloatVector.broadcast(SPECIES, left[below]);
            c10 = x.fma(b0, c10);
            c11 = x.fma(b1, c11);
            below += next;
            x = FloatVector.broadcast(SPECIES, left[below]);
            c20 = x.fma(b0, c20);
            c21 = x.fma(b1, c21);
            below += next;
            x = FloatVector.broadcast(SPECIES, left[below]);
            c30 = x.fma(b0, c30);
            c31 = x.fma(b1, c31);
            below += next;
            x = FloatVector.broadcast(SPECIES, left[below]);
            c40 = x.fma(b0, c40);
            c41 = x.fma(b1, c41);
            below += next;
            x = FloatVector.broadcast(SPECIES, left[below]);
            c50 = x.fma(b0, c50);
            c51 = x.fma(b1, c51);
            atA += stepA;
            atB += PANEL;
        } while (atB < end);
        float[] out = c;
        int at = atC;
        if (add) {
            c00.add(FloatVector.fromArray(SPECIES, out, at)).intoArray(out, at);
            c01.add(FloatVector.fromArray(SPECIES, out, at + LANES)).intoArray(out, at + LANES);
            c10.add(FloatVector.fromArray(SPECIES, out, at + 2 * LANES)).intoArray(out, at + 2 * LANES);
            c11.add(FloatVector.fromArray(SPECIES, out, at + 3 * LANES)).intoArray(out, at + 3 * LANES);
            c20.add(FloatVector.fromArray(SPECIES, out, at + 4 * LANES)).intoArray(out, at + 4 * LANES);
            c21.add(FloatVector.fromArray(SPECIES, out, at + 5 * LANES)).intoArray(out, at + 5 * LANES);
            c30.add(FloatVector.fromArray(SPECIES, out, at + 6 * LANES)).intoArray(out, at + 6 * LANES);
            c31.add(FloatVector.fromArray(SPECIES, out, at + 7 * LANES)).intoArray(out, at + 7 * LANES);
            c40.add(FloatVector.fromArray(SPECIES, out, at + 8 * LANES)).intoArray(out, at + 8 * LANES);
            c41.add(FloatVector.fromArray(SPECIES, out, at + 9 * LANES)).intoArray(out, at + 9 * LANES);
            c50.add(FloatVector.fromArray(SPECIES, out, at + 10 * LANES)).intoArray(out, at + 10 * LANES);
            c51.add(FloatVector.fromArray(SPECIES, out, at + 11 * LANES)).intoArray(out, at + 11 * LANES);
            return;
        }
        c00.intoArray(out, at);
        c01.intoArray(out, at + LANES);
        c10.intoArray(out, at + 2 * LANES);
        c11.intoArray(out, at + 3 * LANES);
        c20.intoArray(out, at + 4 * LANES);
        c21.intoArray(out, at + 5 * LANES);
        c30.intoArray(out, at + 6 * LANES);
        c31.intoArray(out, at + 7 * LANES);
        c40.intoArray(out, at + 8 * LANES);
        c41.intoArray(out, at + 9 * LANES);
        c50.intoArray(out, at + 10 * LANES);
        c51.intoArray(out, at + 11 * LANES);
    }

    /** The same tile for a transposed a. */
    private void sixByTwoAlongColumns(int firstA) {
        float[] left = a;
        float[] right = b;
        int stepA = across;
        FloatVector c00 = FloatVector.zero(SPECIES);
        FloatVector c01 = c00;
        FloatVector c10 = c00;
        FloatVector c11 = c00;
        FloatVector c20 = c00;
        FloatVector c21 = c00;
        FloatVector c30 = c00;
        FloatVector c31 = c00;
        FloatVector c40 = c00;
        FloatVector c41 = c00;
        FloatVector c50 = c00;
        FloatVector c51 = c00;
        int atA = firstA;
        int atB = firstB;
        int end = atB + depth * PANEL;
        do {
            FloatVector b0 = FloatVector.fromArray(SPECIES, right, atB);
            FloatVector b1 = FloatVector.fromArray(SPECIES, right, atB + LANES);
            FloatVector x = FloatVector.broadcast(SPECIES, left[atA]);
            c00 = x.fma(b0, c00);
            c01 = x.fma(b1, c01);
            x = FloatVector.broadcast(SPECIES, left[atA + 1]);
            c10 = x.fma(b0, c10);
            c11 = x.fma(b1, c11);
            x = FloatVector.broadcast(SPECIES, left[atA + 2]);
            c20 = x.fma(b0, c20);
            c21 = x.fma(b1, c21);
            x = FloatVector.broadcast(SPECIES, left[atA + 3]);
            c30 = x.fma(b0, c30);
            c31 = x.fma(b1, c31);
            x = FloatVector.broadcast(SPECIES, left[atA + 4]);
            c40 = x.fma(b0, c40);
            c41 = x.fma(b1, c41);
            x = FloatVector.broadcast(SPECIES, left[atA + 5]);
            c50 = x.fma(b0, c50);
            c51 = x.fma(b1, c51);
            atA += stepA;
            atB += PANEL;
        } while (atB < end);
        float[] out = c;
        int at = atC;
        if (add) {
            c00.add(FloatVector.fromArray(SPECIES, out, at)).intoArray(out, at);
            c01.add(FloatVector.fromArray(SPECIES, out, at + LANES)).intoArray(out, at + LANES);
            c10.add(FloatVector.fromArray(SPECIES, out, at + 2 * LANES)).intoArray(out, at + 2 * LANES);
            c11.add(FloatVector.fromArray(SPECIES, out, at + 3 * LANES)).intoArray(out, at + 3 * LANES);
            c20.add(FloatVector.fromArray(SPECIES, out, at + 4 * LANES)).intoArray(out, at + 4 * LANES);
            c21.add(FloatVector.fromArray(SPECIES, out, at + 5 * LANES)).intoArray(out, at + 5 * LANES);
            c30.add(FloatVector.fromArray(SPECIES, out, at + 6 * LANES)).intoArray(out, at + 6 * LANES);
            c31.add(FloatVector.fromArray(SPECIES, out, at + 7 * LANES)).intoArray(out, at + 7 * LANES);
            c40.add(FloatVector.fromArray(SPECIES, out, at + 8 * LANES)).intoArray(out, at + 8 * LANES);
            c41.add(FloatVector.fromArray(SPECIES, out, at + 9 * LANES)).intoArray(out, at + 9 * LANES);
            c50.add(FloatVector.fromArray(SPECIES, out, at + 10 * LANES)).intoArray(out, at + 10 * LANES);
            c51.add(FloatVector.fromArray(SPECIES, out, at + 11 * LANES)).intoArray(out, at + 11 * LANES);
            return;
        }
        c00.intoArray(out, at);
        c01.intoArray(out, at + LANES);
        c10.intoArray(out, at + 2 * LANES);
        c11.intoArray(out, at + 3 * LANES);
        c20.intoArray(out, at + 4 * LANES);
        c21.intoArray(out, at + 5 * LANES);
        c30.intoArray(out, at + 6 * LANES);
        c31.intoArray(out, at + 7 * LANES);
        c40.intoArray(out, at + 8 * LANES);
        c41.intoArray(out, at + 9 * LANES);
        c50.intoArray(out, at + 10 * LANES);
        c51.intoArray(out, at + 11 * LANES);
    }
}
