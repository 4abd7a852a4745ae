package io.tucket.core.internal.linalg;

import io.tucket.core.internal.backend.HeapWorkspace;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Workspace;

/** A rank-sized row-major matrix on the host. */
public record SmallMatrix(int rows, int columns, double[] values) {
    private record IdentityKey(int size) {}

    public static SmallMatrix zeros(int rows, int columns) {
        return new SmallMatrix(rows, columns, new double[rows * columns]);
    }

    public static SmallMatrix identity(int size) {
        SmallMatrix identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity.values[i * size + i] = 1;
        }
        return identity;
    }

    /** The identity in a workspace. No product may write to it. */
    public static MatrixView identity(Workspace workspace, int size) {
        float[] values = new float[size * size + HeapWorkspace.SLACK];
        for (int i = 0; i < size; i++) {
            values[i * size + i] = 1;
        }
        return workspace.uploadConstant(new IdentityKey(size), values, size, size);
    }

    public static SmallMatrix download(Workspace workspace, MatrixView matrix) {
        return new SmallMatrix(matrix.rows(), matrix.columns(), Precision.widen(workspace.download(matrix)));
    }

    public MatrixView upload(Workspace workspace) {
        float[] narrow = new float[values.length + HeapWorkspace.SLACK];
        for (int i = 0; i < values.length; i++) {
            narrow[i] = (float) values[i];
        }
        return workspace.upload(narrow, rows, columns);
    }

    public double get(int row, int column) {
        return values[row * columns + column];
    }

    public SmallMatrix transpose() {
        double[] flipped = new double[values.length];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                flipped[j * rows + i] = values[i * columns + j];
            }
        }
        return new SmallMatrix(columns, rows, flipped);
    }

    public SmallMatrix times(SmallMatrix other) {
        double[] right = other.transpose().values;
        double[] product = new double[rows * other.columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < other.columns; j++) {
                product[i * other.columns + j] = dot(values, i * columns, right, j * columns, columns);
            }
        }
        return new SmallMatrix(rows, other.columns, product);
    }

    /** This matrix times its transpose. */
    public SmallMatrix rowGram() {
        double[] gram = new double[rows * rows];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = dot(values, i * columns, values, j * columns, columns);
                gram[i * rows + j] = sum;
                gram[j * rows + i] = sum;
            }
        }
        return new SmallMatrix(rows, rows, gram);
    }

    public static double dot(double[] x, int atX, double[] y, int atY, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += x[atX + i] * y[atY + i];
        }
        return sum;
    }
}
