package io.tucket.core.internal.stitch;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.Noise;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import io.tucket.core.internal.linalg.TensorView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Pieces in one orthonormal basis B_n for each reduced mode, and the steps that improve those bases. {@link Stitch}
 * defines Y, G_i and A_in.
 *
 * <pre>{@code
 * B_n                                        I_n x w_n; the identity if mode n is not reduced
 * P_in = A_in' B_n                           c_in x w_n
 * S_i  = G_i ×_1 P_i1' ... ×_L P_iL'         c_i0 x w_1 x ... x w_L
 * S    = the S_i, joined along mode 0        m x w_1 x ... x w_L
 *      = Y ×_1 B_1' ... ×_L B_L'
 * }</pre>
 *
 * <p>For mode n, let Z be Y projected onto the bases of all modes but time and n. A power step is
 *
 * <pre>{@code
 * W   = orth(S_(n)')     one row per mode-n fibre of S, and w_n columns
 * B_n = orth(Z_(n) W)    I_n x w_n
 * }</pre>
 *
 * <p>A mode that is small beside S takes an exact step instead, which costs less there: B_n holds the leading
 * eigenvectors of Z_(n) Z_(n)'. Time is not reduced here.
 */
final class ProjectedPieces {
    /** {@link #addNoise} changes at most this many columns. */
    private static final int NOISE_COLUMNS = 2;

    private static final double NOISE_WEIGHT = 0.25;
    /** A mode is small if S has so many numbers for each operation of the mode's eigenproblem. */
    private static final int NUMBERS_PER_OPERATION = 2;
    /** A dense piece's Gram matrix costs more than a power step if the mode has more rows for each column of B_n. */
    private static final int MOST_ROWS_PER_COLUMN = 4;
    /** Below this share of the largest eigenvalue, an exact step would pick its columns by rounding errors. */
    private static final double RESOLVED = 1e-5;

    private final Workspace workspace;
    private final List<UploadedPiece> pieces;
    private final int[] sizes;
    private final int[] widths;
    private final int lead;
    /** The reduced modes between time and the lead mode. */
    private final int[] middleModes;

    /** B_n for each reduced mode. */
    private final @Nullable Basis[] bases;
    /** P_in, indexed by mode and then by piece. It is B_n in the coordinates of the piece's core. */
    private final MatrixView[][] overlaps;
    /** G_i ×_L P_iL' for each piece. This is the largest product, so it is kept for the other modes' steps. */
    private final TensorView[] leadProjected;

    /** Two buffers for each piece, which take turns to hold it while one middle mode after another is projected. */
    private final MatrixView[][] buffers;
    /** S, the pieces in the bases. */
    private final TensorView stacked;

    /** @param widths w_n for each mode; time's entry is not read */
    ProjectedPieces(Workspace workspace, List<UploadedPiece> pieces, int[] sizes, int[] widths, int[] middleModes) {
        this.workspace = workspace;
        this.pieces = pieces;
        this.sizes = sizes;
        this.middleModes = middleModes;
        lead = sizes.length - 1;
        bases = new Basis[sizes.length];
        overlaps = new MatrixView[sizes.length][pieces.size()];
        leadProjected = new TensorView[pieces.size()];
        buffers = new MatrixView[pieces.size()][Math.max(0, Math.min(2, middleModes.length - 1))];
        int rows = 0;
        for (UploadedPiece piece : pieces) {
            rows += piece.rows();
        }
        this.widths = Shapes.with(widths, 0, rows);
        stacked = TensorView.allocate(workspace, this.widths);
        for (int i = 0, row = 0; i < pieces.size(); row += pieces.get(i++).rows()) {
            int[] shape = Shapes.with(pieces.get(i).shape(), lead, widths[lead]);
            leadProjected[i] =
                    middleModes.length == 0 ? stacked.cut(row, shape[0]) : TensorView.allocate(workspace, shape);
            int[] largest = shape.clone();
            for (int mode : middleModes) {
                largest[mode] = Math.max(shape[mode], widths[mode]);
            }
            for (int turn = 0; turn < buffers[i].length; turn++) {
                largest[middleModes[turn]] = widths[middleModes[turn]];
                buffers[i][turn] = workspace.allocate(1, Shapes.cells(largest));
            }
        }
    }

    TensorView stacked() {
        return stacked;
    }

    /** |S|^2. */
    double keptEnergy() {
        return workspace.sumOfSquares(stacked.data());
    }

    /** The energy of some rows of S. */
    double keptEnergy(int firstRow, int rows) {
        return workspace.sumOfSquares(stacked.rows().rows(firstRow, rows));
    }

    MatrixView basis(int mode) {
        return requireNonNull(bases[mode]).matrix(workspace);
    }

    /** Whether every reduced mode takes exact steps, as far as the sizes tell. */
    boolean hasOnlySmallModes() {
        boolean small = isSmall(lead);
        for (int mode : middleModes) {
            small &= isSmall(mode);
        }
        return small;
    }

    private boolean isSmall(int mode) {
        return isSmall(sizes[mode], widths[mode], stacked.data().length());
    }

    /** Whether a mode takes exact steps, beside an S of so many numbers. */
    static boolean isSmall(double size, int width, int numbers) {
        return size <= MOST_ROWS_PER_COLUMN * width && NUMBERS_PER_OPERATION * size * size * size <= numbers;
    }

    /** Sets B_n = A_in for a piece i at full width, and computes S. */
    void startFrom(UploadedPiece piece) {
        takeMiddleBases(piece);
        setBasis(lead, Basis.of(requireNonNull(piece.factors()[lead])));
        projectLead();
        projectMiddleModes((_mode, _projected) -> {});
    }

    /** Sets B_n = A_in for the middle modes alone. */
    void takeMiddleBases(UploadedPiece piece) {
        for (int mode : middleModes) {
            setBasis(mode, Basis.of(requireNonNull(piece.factors()[mode])));
        }
    }

    /**
     * Starts from seeded random matrices N, which favour no piece. One step in each middle mode follows.
     *
     * <pre>{@code
     * B_n = orth(N)          for each middle mode n
     * B_L = orth(Z_(L) N)
     * }</pre>
     */
    void startFromSketch() {
        for (int mode : middleModes) {
            MatrixView noise = Noise.matrix(workspace, sizes[mode], widths[mode], mode);
            setBasis(mode, Basis.spanning(workspace, noise, Qr.ROUGH));
        }
        MatrixView sketch = leadTimes(Noise.matrix(workspace, stacked.fibres().rows(), widths[lead], 0), false);
        sweepWithLead(Basis.spanning(workspace, sketch, Qr.ROUGH), false);
    }

    /**
     * Takes a step in the lead mode, and returns the new B_L without setting it.
     *
     * @param missed the energy that the bases miss, or 0 for a step without a {@link PowerShift}
     */
    Basis nextLead(boolean withNoise, double missed) {
        // A wide slice that is read in place is transposed, so it cannot be projected in a middle mode first.
        Basis exact = isSmall(lead) && !pieces.get(0).fibres().transposed()
                ? exactStep(
                        lead,
                        i -> inBases(
                                new TensorView(
                                        pieces.get(i).fibres(), pieces.get(i).shape()),
                                i,
                                0))
                : null;
        if (exact != null) {
            return exact;
        }
        Qr weights = Qr.of(workspace, stacked.fibres(), Qr.ROUGH);
        MatrixView stepped = leadTimes(weights.q(workspace), withNoise);
        Basis known = bases[lead];
        if (known != null && canShift(weights, missed)) {
            workspace.multiply(
                    known.times(workspace, PowerShift.correction(workspace, weights.inverse(), missed), stepped)
                            .accumulating(true));
        }
        return Basis.spanning(workspace, stepped, Qr.FINE);
    }

    /** A Qr of several rounds has not kept R^-1. Its spectrum is steep, so a shift would gain nothing. */
    private boolean canShift(Qr weights, double missed) {
        return missed > 0 && weights.columns().equals(stacked.fibres());
    }

    /** Takes a step in each reduced mode, and computes S. With a shortcut, {@link #basis} may then lack B_L. */
    void sweep(boolean withNoise, double missed, @Nullable LeadOverlaps shortcut) {
        if (shortcut != null && !isSmall(lead) && stepLeadOverlaps(withNoise, missed, shortcut)) {
            stepMiddleModes(withNoise);
        } else {
            sweepWithLead(nextLead(withNoise, missed), withNoise);
        }
    }

    private boolean stepLeadOverlaps(boolean withNoise, double missed, LeadOverlaps shortcut) {
        Basis known = bases[lead];
        if (known != null && known.orthonormaliser() == null) {
            shortcut.remember(known.columns(), overlaps[lead]);
        }
        Qr qr = Qr.of(workspace, stacked.fibres(), Qr.ROUGH);
        TensorView weights = new TensorView(qr.q(workspace), widths);
        MatrixView[] terms = new MatrixView[pieces.size()];
        for (int i = 0, row = 0; i < pieces.size(); row += pieces.get(i++).rows()) {
            MatrixView share = leadWeights(i, weights.cut(row, pieces.get(i).rows()), withNoise);
            MatrixView core = pieces.get(i).fibres().transpose();
            boolean shifted =
                    known != null && known.columns().equals(pieces.get(i).factors()[lead]) && canShift(qr, missed);
            terms[i] = shifted
                    ? PowerShift.correction(workspace, qr.inverse(), missed)
                    : workspace.allocate(core.rows(), share.columns());
            workspace.multiply(Product.of(core, share, terms[i]).accumulating(shifted));
        }
        MatrixView[] stepped = shortcut.ofSum(terms);
        if (stepped != null) {
            bases[lead] = null;
            overlaps[lead] = stepped;
            projectLead();
        }
        return stepped != null;
    }

    /** Sets B_L, takes a step in each middle mode, and computes S. */
    void sweepWithLead(Basis leadBasis, boolean withNoise) {
        setBasis(lead, leadBasis);
        projectLead();
        stepMiddleModes(withNoise);
    }

    private void stepMiddleModes(boolean withNoise) {
        projectMiddleModes((mode, projected) -> {
            IntFunction<TensorView> z = i -> inBases(projected[i], i, mode);
            Basis exact = isSmall(mode) ? exactStep(mode, z) : null;
            setBasis(mode, exact != null ? exact : powerStep(mode, z, withNoise));
        });
    }

    /** Computes G_i ×_L P_iL' for every piece. If there is no middle mode, that is S_i. */
    private void projectLead() {
        List<Product> products = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i++) {
            products.add(Product.of(pieces.get(i).fibres(), overlaps[lead][i], leadProjected[i].fibres()));
        }
        workspace.multiplyAll(products);
    }

    /** Sets B_n, and P_in = A_in' B_n for every piece. */
    private void setBasis(int mode, Basis basis) {
        boolean formed = false;
        for (UploadedPiece piece : pieces) {
            formed |= piece.factors()[mode] == null;
        }
        Basis kept = formed ? Basis.of(basis.matrix(workspace)) : basis;
        bases[mode] = kept;
        MatrixView columns = kept.columns();
        List<Product> products = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i++) {
            MatrixView own = pieces.get(i).factors()[mode];
            if (own == null) {
                overlaps[mode][i] = columns;
            } else if (own.equals(columns)) {
                overlaps[mode][i] = SmallMatrix.identity(workspace, columns.columns());
            } else {
                overlaps[mode][i] = workspace.allocate(own.columns(), columns.columns());
                products.add(Product.of(own.transpose(), columns, overlaps[mode][i]));
            }
        }
        workspace.multiplyAll(products);
        for (int i = 0; i < pieces.size(); i++) {
            overlaps[mode][i] = new Basis(overlaps[mode][i], kept.orthonormaliser()).matrix(workspace);
        }
    }

    /** Computes S, one middle mode after another. Before each, it hands over the pieces as they are by then. */
    private void projectMiddleModes(BiConsumer<Integer, TensorView[]> beforeMode) {
        TensorView[] projected = leadProjected.clone();
        for (int place = 0; place < middleModes.length; place++) {
            int mode = middleModes[place];
            beforeMode.accept(mode, projected);
            for (int i = 0, row = 0; i < pieces.size(); row += pieces.get(i++).rows()) {
                int[] shape = Shapes.with(projected[i].shape(), mode, widths[mode]);
                TensorView next = place == middleModes.length - 1
                        ? stacked.cut(row, shape[0])
                        : new TensorView(buffers[i][place % 2].window(0, 1, Shapes.cells(shape)), shape);
                workspace.multiply(projected[i].projection(mode, overlaps[mode][i], next));
                projected[i] = next;
            }
        }
    }

    /** Projects a piece's core in the middle modes that come after this mode. */
    private TensorView inBases(TensorView core, int piece, int after) {
        TensorView projected = core;
        for (int mode : middleModes) {
            projected = mode > after ? projected.project(workspace, mode, overlaps[mode][piece]) : projected;
        }
        return projected;
    }

    /**
     * Returns the leading eigenvectors of the sum of A_in F_i(n) F_i(n)' A_in', or null if floats cannot resolve them.
     *
     * @param z gives F_i, which is piece i's core in the bases of all modes but time and n
     */
    private @Nullable Basis exactStep(int mode, IntFunction<TensorView> z) {
        MatrixView sum = workspace.allocate(sizes[mode], sizes[mode]);
        for (int i = 0; i < pieces.size(); i++) {
            int piece = i;
            workspace.inScratchMemory(() -> {
                MatrixView gram = z.apply(piece).gramInWorkspace(workspace, mode);
                MatrixView own = pieces.get(piece).factors()[mode];
                MatrixView right = own == null ? SmallMatrix.identity(workspace, gram.rows()) : own.transpose();
                addTerm(sum, piece, mode, target -> Product.of(gram, right, target));
                return sum;
            });
        }
        SymmetricEigen eigen = SymmetricEigen.roughly(workspace, sum);
        return eigen.value(widths[mode] - 1) >= RESOLVED * eigen.value(0)
                ? Basis.of(eigen.leading(widths[mode]).upload(workspace))
                : null;
    }

    /** A power step in a middle mode, with {@code z} as for {@link #exactStep}. The local {@code fibres} is S_(n)'. */
    private Basis powerStep(int mode, IntFunction<TensorView> z, boolean withNoise) {
        MatrixView fibres = workspace.allocate(stacked.data().length() / widths[mode], widths[mode]);
        int perRow = fibres.rows() / widths[0];
        TensorView[] cores = new TensorView[pieces.size()];
        for (int i = 0, row = 0; i < pieces.size(); row += pieces.get(i++).rows()) {
            cores[i] = z.apply(i);
            MatrixView share = fibres.rows(row * perRow, pieces.get(i).rows() * perRow);
            workspace.multiply(cores[i].fibresTimes(mode, overlaps[mode][i], share));
        }
        MatrixView weights = Qr.orthonormalise(workspace, fibres, Qr.ROUGH);
        MatrixView sum = workspace.allocate(sizes[mode], widths[mode]);
        for (int i = 0, row = 0; i < pieces.size(); row += pieces.get(i++).rows()) {
            MatrixView share = weights.rows(row * perRow, pieces.get(i).rows() * perRow);
            if (withNoise) {
                addNoise(share, i);
            }
            TensorView core = cores[i];
            addTerm(sum, i, mode, target -> core.unfoldingTimes(mode, share, target));
        }
        return Basis.spanning(workspace, sum, Qr.FINE);
    }

    /**
     * Returns Z_(L) W for weights W that have one row per lead-mode fibre of S. The middle modes' overlaps are applied to
     * piece i's rows W_i, so that its core is read in a single product.
     *
     * <pre>{@code
     * V_i     = W_i ×_k P_ik            for each middle mode k
     * Z_(L) W = sum over i of A_iL G_i(L) V_i(L)'
     * }</pre>
     */
    MatrixView leadTimes(MatrixView weights, boolean withNoise) {
        TensorView all = new TensorView(weights, Shapes.with(widths, lead, weights.columns()));
        MatrixView sum = workspace.allocate(sizes[lead], weights.columns());
        for (int i = 0, row = 0; i < pieces.size(); row += pieces.get(i++).rows()) {
            int piece = i;
            TensorView own = all.cut(row, pieces.get(i).rows());
            workspace.inScratchMemory(() -> addLeadTerm(sum, piece, own, withNoise));
        }
        return sum;
    }

    private MatrixView addLeadTerm(MatrixView sum, int piece, TensorView weights, boolean withNoise) {
        MatrixView share = leadWeights(piece, weights, withNoise);
        addTerm(
                sum,
                piece,
                lead,
                target -> Product.of(pieces.get(piece).fibres().transpose(), share, target));
        return sum;
    }

    /** Turns W_i into V_i(L)'. */
    private MatrixView leadWeights(int piece, TensorView weights, boolean withNoise) {
        TensorView share = weights;
        for (int mode : middleModes) {
            share = share.project(workspace, mode, overlaps[mode][piece].transpose());
        }
        if (withNoise) {
            addNoise(share.fibres(), piece);
        }
        return share.fibres();
    }

    /** Adds A_in times a product that has one row per index of the piece's core. The first piece starts the sum. */
    private void addTerm(MatrixView sum, int piece, int mode, Function<MatrixView, Product> productInto) {
        MatrixView own = pieces.get(piece).factors()[mode];
        MatrixView target = own == null ? sum : workspace.allocate(own.columns(), sum.columns());
        workspace.multiply(productInto.apply(target).accumulating(own == null && piece > 0));
        if (own != null) {
            workspace.multiply(Product.of(own, target, sum).accumulating(piece > 0));
        }
    }

    /**
     * Adds seeded noise to the last columns of a piece's weights, which mixes a random sketch of the piece into the
     * step. A power step alone never finds a direction that is orthogonal to its start, such as a station that was off.
     * Sketching within the step saves another pass over the pieces.
     */
    private void addNoise(MatrixView weights, int piece) {
        int width = weights.columns();
        int count = Math.min(NOISE_COLUMNS, (width + 3) / 4);
        SmallMatrix intoLastColumns = SmallMatrix.zeros(count, width);
        for (int i = 0; i < count; i++) {
            intoLastColumns.values()[i * width + width - count + i] = NOISE_WEIGHT;
        }
        MatrixView noise = Noise.matrix(workspace, weights.rows(), count, piece);
        workspace.multiply(
                Product.of(noise, intoLastColumns.upload(workspace), weights).accumulating(true));
    }
}
