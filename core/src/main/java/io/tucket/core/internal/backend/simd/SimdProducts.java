package io.tucket.core.internal.backend.simd;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;

/** Cuts products into {@link Tiles}. A panel is a group of columns of the result that is at most two vectors wide. */
final class SimdProducts {
    private static final int LANES = Tiles.LANES;
    private static final int PANEL = PanelTiles.PANEL;
    /** Sums restart after this many terms, which bounds rounding and keeps a panel of b in the L1 cache. */
    private static final int RUN = 256;

    private static final int EDGE_ROWS = 192;

    private final Tiles tiles = new Tiles();
    /** A run of a panel of b, if the tiles cannot read it in place. */
    private final float[] packed = new float[RUN * PANEL];
    /** Rows of a panel that does not fill its vectors, if the tiles cannot write them in place. */
    private final float[] edge = new float[EDGE_ROWS * PANEL];
    /** Where in b the packed numbers start, or -1. A repeated product often needs the same ones again. */
    private int packedFrom;

    void multiply(Product p) {
        if (isSmallGram(p)) {
            gram(p);
        } else {
            general(p);
        }
        tiles.clear(edge);
    }

    /** Whether the product is a sum of matrices times their own transposes, and fits one panel. */
    private static boolean isSmallGram(Product p) {
        return p.b().transposed()
                && p.c().columns() <= PANEL
                && p.strideC() == 0
                && p.strideA() == p.strideB()
                && !p.accumulate()
                && p.b().equals(p.a().transpose());
    }

    /** The packed numbers serve as both operands, so short terms can be joined into whole runs. */
    private void gram(Product p) {
        MatrixView b = p.b();
        int size = b.columns();
        tiles.setLeft(new MatrixView(packed, 0, PANEL, RUN, true));
        tiles.setResult(edge, PANEL);
        int filled = 0;
        boolean add = false;
        for (int term = 0; term < p.count(); term++) {
            for (int from = 0; from < b.rows(); ) {
                int depth = Math.min(RUN - filled, b.rows() - from);
                packTransposed(b, b.offset() + term * p.strideB() + from, depth, size, filled);
                from += depth;
                filled += depth;
                if (filled == RUN || (term == p.count() - 1 && from == b.rows())) {
                    tiles.setRight(packed, 0, PANEL, filled);
                    tiles.multiply(0, 0, size, size, add);
                    add = true;
                    filled = 0;
                }
            }
        }
        copy(edge, 0, PANEL, (float[]) p.c().memory(), p.c().offset(), size, size, size);
    }

    private void general(Product p) {
        packedFrom = -1;
        tiles.setLeft(p.a());
        MatrixView c = p.c();
        int results = p.strideC() == 0 ? 1 : p.count();
        int terms = p.strideC() == 0 ? p.count() : 1;
        int n = c.columns();
        // A tile that is wider than c writes into the rows below. That is safe if those rows are written later.
        boolean mayOverrun = n < PANEL && terms == 1 && p.a().columns() <= RUN && !p.accumulate();
        int overrunRows = mayOverrun ? (width(n) - 1) / n : 0;
        int first = terms == 1 && results > 1 ? inPlace(p, overrunRows) : 0;
        for (int i = first; i < results; i++) {
            int atA = p.a().offset() + i * p.strideA();
            int atB = p.b().offset() + i * p.strideB();
            int atC = c.offset() + i * p.strideC();
            if (mayOverrun) {
                int laterRows = p.strideC() == c.length() ? (results - 1 - i) * c.rows() : 0;
                panel(p, 1, atA, atB, atC, n, c.rows() + laterRows - overrunRows);
            } else {
                panels(p, terms, atA, atB, atC);
            }
        }
    }

    /**
     * Computes the first results of a repeated product, as far as they need no copies, and returns how many those are.
     * They are often so small that {@link #panel} would take longer than their tiles.
     */
    private int inPlace(Product p, int overrunRows) {
        MatrixView b = p.b();
        float[] right = (float[]) b.memory();
        int m = p.c().rows();
        int n = b.columns();
        int depth = b.rows();
        if (b.transposed() || depth > RUN || p.accumulate() || p.strideC() != m * n) {
            return 0;
        }
        int results = p.count() - (overrunRows + m - 1) / m;
        int lastB = right.length - b.length() - PANEL;
        tiles.setResult((float[]) p.c().memory(), n);
        int done = 0;
        for (int atA = p.a().offset(), atB = b.offset(), atC = p.c().offset();
                done < results && atB <= lastB;
                done++, atA += p.strideA(), atB += p.strideB(), atC += m * n) {
            for (int j = 0; j < n; j += PANEL) {
                int width = width(n - j);
                int first = Math.max(0, Math.min(j, n - width));
                tiles.setRight(right, atB + first, n, depth);
                tiles.multiply(atA, atC + first, m, width, false);
            }
        }
        return done;
    }

    private static int width(int columns) {
        return columns > LANES ? PANEL : LANES;
    }

    private void panels(Product p, int terms, int atA, int atB, int atC) {
        int n = p.c().columns();
        for (int j = 0; j < n; j += PANEL) {
            int width = width(n - j);
            // The last panel is moved left until it is full, unless the columns that it repeats would be added twice.
            int first = p.accumulate() || n < width ? j : Math.min(j, n - width);
            int columns = Math.min(width, n - first);
            int safeRows = columns == width ? p.c().rows() : 0;
            panel(p, terms, atA, atB + first * p.b().columnStride(), atC + first, columns, safeRows);
        }
    }

    /** Computes a panel. Up to {@code safeRows} of its rows may be written in place as whole vectors. */
    private void panel(Product p, int terms, int atA, int atB, int atC, int columns, int safeRows) {
        float[] out = (float[]) p.c().memory();
        int m = p.c().rows();
        int n = p.c().columns();
        int direct = safeRows >= m ? m : Math.max(0, safeRows) & -Tiles.height(columns);
        if (direct > 0) {
            tiles.setResult(out, n);
            sum(p, terms, atA, direct, atB, columns, atC);
        }
        for (int i = direct; i < m; i += EDGE_ROWS) {
            int rows = Math.min(EDGE_ROWS, m - i);
            if (p.accumulate()) {
                copy(out, atC + i * n, n, edge, 0, PANEL, rows, columns);
            }
            tiles.setResult(edge, PANEL);
            sum(p, terms, atA + i * p.a().rowStride(), rows, atB, columns, 0);
            copy(edge, 0, PANEL, out, atC + i * n, n, rows, columns);
        }
    }

    private static void copy(float[] from, int at, int stride, float[] to, int atTo, int strideTo, int rows, int n) {
        for (int i = 0; i < rows; i++) {
            System.arraycopy(from, at + i * stride, to, atTo + i * strideTo, n);
        }
    }

    /** Sums all terms and runs of some rows of a panel. */
    private void sum(Product p, int terms, int atA, int rows, int atB, int columns, int at) {
        MatrixView a = p.a();
        MatrixView b = p.b();
        float[] right = (float[]) b.memory();
        boolean whole = a.columns() <= RUN && columns == b.columns();
        boolean adding = p.accumulate();
        for (int term = 0; term < terms; term++) {
            for (int from = 0; from < a.columns(); from += RUN) {
                int depth = Math.min(RUN, a.columns() - from);
                int startA = atA + term * p.strideA() + from * a.columnStride();
                int startB = atB + term * p.strideB() + from * b.rowStride();
                // Lanes beyond the last column may read anything: their sums are never kept.
                boolean inPlace =
                        !b.transposed() && startB + (depth - 1) * b.columns() + width(columns) <= right.length;
                if (!inPlace && !(whole && startB == packedFrom)) {
                    pack(b, startB, depth, columns);
                }
                if (inPlace) {
                    tiles.setRight(right, startB, b.columns(), depth);
                } else {
                    tiles.setRight(packed, 0, PANEL, depth);
                }
                tiles.multiply(startA, at, rows, columns, adding);
                adding = true;
            }
        }
    }

    private void pack(MatrixView b, int at, int depth, int columns) {
        packedFrom = at;
        if (b.transposed()) {
            packTransposed(b, at, depth, columns, 0);
        } else {
            copy((float[]) b.memory(), at, b.columns(), packed, 0, PANEL, depth, columns);
        }
    }

    private void packTransposed(MatrixView b, int at, int depth, int columns, int firstRow) {
        float[] values = (float[]) b.memory();
        float[] into = packed;
        int next = b.rows();
        int j = 0;
        // Two columns share the cost of starting a loop, which is often short.
        for (; j + 1 < columns; j += 2) {
            int source = at + j * next;
            int target = firstRow * PANEL + j;
            for (int p = 0; p < depth; p++) {
                into[target + p * PANEL] = values[source + p];
                into[target + p * PANEL + 1] = values[source + next + p];
            }
        }
        for (int p = 0; j < columns && p < depth; p++) {
            into[(firstRow + p) * PANEL + j] = values[at + j * next + p];
        }
    }
}
