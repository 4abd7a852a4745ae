package io.tucket.core.internal.backend.simd;

import io.tucket.core.internal.backend.MatrixView;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Computes small tiles of a product in registers. A tile is named by its rows and its vectors per row. Each is written
 * out in full, because a vector that passes through an array or a call is boxed. It computes all of its rows, and stores
 * those that the product has.
 *
 * <p>Once the compiler is short of registers of any kind, it may keep sums in memory, which halves the speed in some runs
 * of the JVM. So a tile has only the eight sums that keep two multiply-add units busy, the operands are fields, and the
 * loops have no counter, from which the compiler would derive one more value for each row.
 * {@link PanelTiles} need fewer registers for strides, and take the rows that they can.
 */
final class Tiles {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    private final PanelTiles panels = new PanelTiles();
    private float[] a = new float[0];
    private int down;
    private int across;
    private float[] b = a;
    private int firstB;
    private int strideB;
    private int depth;
    private float[] c = a;
    private int strideC;
    private int atC;
    /** The rows from the current tile's first to the product's last. */
    private int rows;

    private boolean add;

    /** The rows of a tile with so many columns. */
    static int height(int columns) {
        return columns > LANES ? 4 : 8;
    }

    void setLeft(MatrixView matrix) {
        a = (float[]) matrix.memory();
        down = matrix.rowStride();
        across = matrix.columnStride();
        panels.setLeft(a, down, across);
    }

    /** Sets the right operand, which has at least one row. */
    void setRight(float[] values, int first, int stride, int count) {
        b = values;
        firstB = first;
        strideB = stride;
        depth = count;
        panels.setRight(values, first, count);
    }

    void setResult(float[] values, int stride) {
        c = values;
        strideC = stride;
    }

    /** Lets go of the operands, which may be large. */
    void clear(float[] empty) {
        a = empty;
        b = empty;
        c = empty;
        panels.clear(empty);
    }

    /** Computes {@code count} rows of the result, as one or two whole vectors each. */
    void multiply(int firstA, int firstC, int count, int columns, boolean accumulate) {
        int height = height(columns);
        // A tile reads all of its rows, so it must not start too near the array's end.
        int lastStart = a.length - 1 - (depth - 1) * across - (height - 1) * down;
        int done = columns > LANES && strideB == PanelTiles.PANEL && strideC == PanelTiles.PANEL
                ? panels.multiply(firstA, c, firstC, count, accumulate)
                : 0;
        add = accumulate;
        atC = firstC + done * strideC;
        rows = count - done;
        int atA = firstA + done * down;
        for (; rows > 0 && atA <= lastStart; atA += height * down, atC += height * strideC, rows -= height) {
            tile(atA, columns);
        }
        if (rows > 0) {
            rowByRow(atA, columns);
        }
    }

    /** Computes the remaining rows, each as a tile that reads only this row. */
    private void rowByRow(int firstA, int columns) {
        int count = rows;
        int step = down;
        rows = 1;
        down = 0;
        for (int i = 0; i < count; i++, atC += strideC) {
            tile(firstA + i * step, columns);
        }
        down = step;
    }

    private void tile(int firstA, int columns) {
        if (columns > LANES) {
            if (down == 1) {
                fourByTwoAlongColumns(firstA);
            } else {
                fourByTwo(firstA);
            }
        } else if (down == 1) {
            eightByOneAlongColumns(firstA);
        } else {
            eightByOne(firstA);
        }
    }

    private void fourByTwo(int firstA) {
        float[] left = a;
        float[] right = b;
        int stepA = across;
        int stepB = strideB;
        int next = down;
        FloatVector c00 = FloatVector.zero(SPECIES);
        FloatVector c01 = c00;
        FloatVector c10 = c00;
        FloatVector c11 = c00;
        FloatVector c20 = c00;
        FloatVector c21 = c00;
        FloatVector c30 = c00;
        FloatVector c31 = c00;
        int atA = firstA;
        int atB = firstB;
        int end = atB + depth * stepB;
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
            atA += stepA;
            atB += stepB;
        } while (atB < end);
        int at = atC;
        if (add) {
            c00.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
            c01.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
            if (rows > 1) {
                c10.add(FloatVector.fromArray(SPECIES, c, at + strideC)).intoArray(c, at + strideC);
                c11.add(FloatVector.fromArray(SPECIES, c, at + strideC + LANES)).intoArray(c, at + strideC + LANES);
            }
            if (rows > 2) {
                c20.add(FloatVector.fromArray(SPECIES, c, at + 2 * strideC)).intoArray(c, at + 2 * strideC);
                c21.add(FloatVector.fromArray(SPECIES, c, at + 2 * strideC + LANES))
                        .intoArray(c, at + 2 * strideC + LANES);
            }
            if (rows > 3) {
                c30.add(FloatVector.fromArray(SPECIES, c, at + 3 * strideC)).intoArray(c, at + 3 * strideC);
                c31.add(FloatVector.fromArray(SPECIES, c, at + 3 * strideC + LANES))
                        .intoArray(c, at + 3 * strideC + LANES);
            }
            return;
        }
        c00.intoArray(c, at);
        c01.intoArray(c, at + LANES);
        if (rows > 1) {
            c10.intoArray(c, at + strideC);
            c11.intoArray(c, at + strideC + LANES);
        }
        if (rows > 2) {
            c20.intoArray(c, at + 2 * strideC);
            c21.intoArray(c, at + 2 * strideC + LANES);
        }
        if (rows > 3) {
            c30.intoArray(c, at + 3 * strideC);
            c31.intoArray(c, at + 3 * strideC + LANES);
        }
    }

    /** The same tile for a transposed a. Its rows are neighbours, so the compiler drops most bounds checks. */
    private void fourByTwoAlongColumns(int firstA) {
        float[] left = a;
        float[] right = b;
        int stepA = across;
        int stepB = strideB;
        FloatVector c00 = FloatVector.zero(SPECIES);
        FloatVector c01 = c00;
        FloatVector c10 = c00;
        FloatVector c11 = c00;
        FloatVector c20 = c00;
        FloatVector c21 = c00;
        FloatVector c30 = c00;
        FloatVector c31 = c00;
        int atA = firstA;
        int atB = firstB;
        int end = atB + depth * stepB;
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
            atA += stepA;
            atB += stepB;
        } while (atB < end);
        int at = atC;
        if (add) {
            c00.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
            c01.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
            if (rows > 1) {
                c10.add(FloatVector.fromArray(SPECIES, c, at + strideC)).intoArray(c, at + strideC);
                c11.add(FloatVector.fromArray(SPECIES, c, at + strideC + LANES)).intoArray(c, at + strideC + LANES);
            }
            if (rows > 2) {
                c20.add(FloatVector.fromArray(SPECIES, c, at + 2 * strideC)).intoArray(c, at + 2 * strideC);
                c21.add(FloatVector.fromArray(SPECIES, c, at + 2 * strideC + LANES))
                        .intoArray(c, at + 2 * strideC + LANES);
            }
            if (rows > 3) {
                c30.add(FloatVector.fromArray(SPECIES, c, at + 3 * strideC)).intoArray(c, at + 3 * strideC);
                c31.add(FloatVector.fromArray(SPECIES, c, at + 3 * strideC + LANES))
                        .intoArray(c, at + 3 * strideC + LANES);
            }
            return;
        }
        c00.intoArray(c, at);
        c01.intoArray(c, at + LANES);
        if (rows > 1) {
            c10.intoArray(c, at + strideC);
            c11.intoArray(c, at + strideC + LANES);
        }
        if (rows > 2) {
            c20.intoArray(c, at + 2 * strideC);
            c21.intoArray(c, at + 2 * strideC + LANES);
        }
        if (rows > 3) {
            c30.intoArray(c, at + 3 * strideC);
            c31.intoArray(c, at + 3 * strideC + LANES);
        }
    }

    /** This tile is for columns that fit in one vector, as rank 16 does under AVX-512. */
    private void eightByOne(int firstA) {
        float[] left = a;
        float[] right = b;
        int stepA = across;
        int stepB = strideB;
        int next = down;
        FloatVector c0 = FloatVector.zero(SPECIES);
        FloatVector c1 = c0;
        FloatVector c2 = c0;
        FloatVector c3 = c0;
        FloatVector c4 = c0;
        FloatVector c5 = c0;
        FloatVector c6 = c0;
        FloatVector c7 = c0;
        int atA = firstA;
        int atB = firstB;
        int end = atB + depth * stepB;
        do {
            FloatVector b0 = FloatVector.fromArray(SPECIES, right, atB);
            c0 = FloatVector.broadcast(SPECIES, left[atA]).fma(b0, c0);
            int below = atA + next;
            c1 = FloatVector.broadcast(SPECIES, left[below]).fma(b0, c1);
            below += next;
            c2 = FloatVector.broadcast(SPECIES, left[below]).fma(b0, c2);
            below += next;
            c3 = FloatVector.broadcast(SPECIES, left[below]).fma(b0, c3);
            below += next;
            c4 = FloatVector.broadcast(SPECIES, left[below]).fma(b0, c4);
            below += next;
            c5 = FloatVector.broadcast(SPECIES, left[below]).fma(b0, c5);
            below += next;
            c6 = FloatVector.broadcast(SPECIES, left[below]).fma(b0, c6);
            below += next;
            c7 = FloatVector.broadcast(SPECIES, left[below]).fma(b0, c7);
            atA += stepA;
            atB += stepB;
        } while (atB < end);
        int at = atC;
        if (add) {
            c0.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
            if (rows > 1) {
                c1.add(FloatVector.fromArray(SPECIES, c, at + strideC)).intoArray(c, at + strideC);
            }
            if (rows > 2) {
                c2.add(FloatVector.fromArray(SPECIES, c, at + 2 * strideC)).intoArray(c, at + 2 * strideC);
            }
            if (rows > 3) {
                c3.add(FloatVector.fromArray(SPECIES, c, at + 3 * strideC)).intoArray(c, at + 3 * strideC);
            }
            if (rows > 4) {
                c4.add(FloatVector.fromArray(SPECIES, c, at + 4 * strideC)).intoArray(c, at + 4 * strideC);
            }
            if (rows > 5) {
                c5.add(FloatVector.fromArray(SPECIES, c, at + 5 * strideC)).intoArray(c, at + 5 * strideC);
            }
            if (rows > 6) {
                c6.add(FloatVector.fromArray(SPECIES, c, at + 6 * strideC)).intoArray(c, at + 6 * strideC);
            }
            if (rows > 7) {
                c7.add(FloatVector.fromArray(SPECIES, c, at + 7 * strideC)).intoArray(c, at + 7 * strideC);
            }
            return;
        }
        c0.intoArray(c, at);
        if (rows > 1) {
            c1.intoArray(c, at + strideC);
        }
        if (rows > 2) {
            c2.intoArray(c, at + 2 * strideC);
        }
        if (rows > 3) {
            c3.intoArray(c, at + 3 * strideC);
        }
        if (rows > 4) {
            c4.intoArray(c, at + 4 * strideC);
        }
        if (rows > 5) {
            c5.intoArray(c, at + 5 * strideC);
        }
        if (rows > 6) {
            c6.intoArray(c, at + 6 * strideC);
        }
        if (rows > 7) {
            c7.intoArray(c, at + 7 * strideC);
        }
    }

    /** The same tile for a transposed a. */
    private void eightByOneAlongColumns(int firstA) {
        float[] left = a;
        float[] right = b;
        int stepA = across;
        int stepB = strideB;
        FloatVector c0 = FloatVector.zero(SPECIES);
        FloatVector c1 = c0;
        FloatVector c2 = c0;
        FloatVector c3 = c0;
        FloatVector c4 = c0;
        FloatVector c5 = c0;
        FloatVector c6 = c0;
        FloatVector c7 = c0;
        int atA = firstA;
        int atB = firstB;
        int end = atB + depth * stepB;
        do {
            FloatVector b0 = FloatVector.fromArray(SPECIES, right, atB);
            c0 = FloatVector.broadcast(SPECIES, left[atA]).fma(b0, c0);
            c1 = FloatVector.broadcast(SPECIES, left[atA + 1]).fma(b0, c1);
            c2 = FloatVector.broadcast(SPECIES, left[atA + 2]).fma(b0, c2);
            c3 = FloatVector.broadcast(SPECIES, left[atA + 3]).fma(b0, c3);
            c4 = FloatVector.broadcast(SPECIES, left[atA + 4]).fma(b0, c4);
            c5 = FloatVector.broadcast(SPECIES, left[atA + 5]).fma(b0, c5);
            c6 = FloatVector.broadcast(SPECIES, left[atA + 6]).fma(b0, c6);
            c7 = FloatVector.broadcast(SPECIES, left[atA + 7]).fma(b0, c7);
            atA += stepA;
            atB += stepB;
        } while (atB < end);
        int at = atC;
        if (add) {
            c0.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
            if (rows > 1) {
                c1.add(FloatVector.fromArray(SPECIES, c, at + strideC)).intoArray(c, at + strideC);
            }
            if (rows > 2) {
                c2.add(FloatVector.fromArray(SPECIES, c, at + 2 * strideC)).intoArray(c, at + 2 * strideC);
            }
            if (rows > 3) {
                c3.add(FloatVector.fromArray(SPECIES, c, at + 3 * strideC)).intoArray(c, at + 3 * strideC);
            }
            if (rows > 4) {
                c4.add(FloatVector.fromArray(SPECIES, c, at + 4 * strideC)).intoArray(c, at + 4 * strideC);
            }
            if (rows > 5) {
                c5.add(FloatVector.fromArray(SPECIES, c, at + 5 * strideC)).intoArray(c, at + 5 * strideC);
            }
            if (rows > 6) {
                c6.add(FloatVector.fromArray(SPECIES, c, at + 6 * strideC)).intoArray(c, at + 6 * strideC);
            }
            if (rows > 7) {
                c7.add(FloatVector.fromArray(SPECIES, c, at + 7 * strideC)).intoArray(c, at + 7 * strideC);
            }
            return;
        }
        c0.intoArray(c, at);
        if (rows > 1) {
            c1.intoArray(c, at + strideC);
        }
        if (rows > 2) {
            c2.intoArray(c, at + 2 * strideC);
        }
        if (rows > 3) {
            c3.intoArray(c, at + 3 * strideC);
        }
        if (rows > 4) {
            c4.intoArray(c, at + 4 * strideC);
        }
        if (rows > 5) {
            c5.intoArray(c, at + 5 * strideC);
        }
        if (rows > 6) {
            c6.intoArray(c, at + 6 * strideC);
        }
        if (rows > 7) {
            c7.intoArray(c, at + 7 * strideC);
        }
    }
}
