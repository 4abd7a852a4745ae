package io.tucket.core.internal.linalg;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Workspace;
import java.util.Random;

/** Fixed random numbers of variance one, so that every stitch is repeatable. */
public final class Noise {
    /** The table's length is a prime, so that rows of any width do not repeat early. */
    private static final int PERIOD = 8191;

    private static final float[] TABLE = table();

    private record Key(int length, int salt) {}

    private Noise() {}

    /** Equal arguments give the same matrix, and a different {@code salt} gives a different one. */
    public static MatrixView matrix(Workspace workspace, int rows, int columns, int salt) {
        float[] values = new float[rows * columns];
        int from = Math.floorMod(salt * 1237, PERIOD);
        for (int at = 0; at < values.length; from = 0) {
            int count = Math.min(PERIOD - from, values.length - at);
            System.arraycopy(TABLE, from, values, at, count);
            at += count;
        }
        return workspace.uploadConstant(new Key(values.length, salt), values, rows, columns);
    }

    private static float[] table() {
        // Random's sequence is part of its specification, so every JVM builds the same table.
        Random random = new Random(2024);
        float[] table = new float[PERIOD];
        for (int i = 0; i < PERIOD; i++) {
            table[i] = (float) ((2 * random.nextDouble() - 1) * Math.sqrt(3));
        }
        return table;
    }
}
