package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.Subspaces;
import io.tucket.core.internal.linalg.TensorView;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decomposes the concatenation of pieces, at the stored ranks for a node or at a query's ranks for an answer. The
 * package's comment explains the notation.
 *
 * <p>Piece i has t_i slices, a core G_i with c_i0 rows, a time factor T_i and other factors A_in. Powers of two are
 * left out here. The pieces, one after another in time, form the tensor X:
 *
 * <pre>{@code
 * Y_i = G_i ×_1 A_i1 ... ×_L A_iL      c_i0 x I_1 x ... x I_L
 * Y   = the Y_i, joined along mode 0   m x I_1 x ... x I_L, where m is the sum of the c_i0
 * T   = blockdiag(T_1, T_2, ...)       t x m, where t is the sum of the t_i
 * X   = Y ×_0 T                        t x I_1 x ... x I_L
 * }</pre>
 *
 * <p>The stitch looks for a core G and factors U_n with orthonormal columns such that
 *
 * <pre>{@code
 * X ≈ G ×_0 U_0 ×_1 U_1 ... ×_L U_L    G is r_0 x ... x r_L, U_0 is t x r_0, and U_n is I_n x r_n
 * }</pre>
 *
 * <p>T has orthonormal columns, so it is enough to decompose Y and to multiply its time factor by T at the end. That is
 * why the cost barely depends on t. Y is not formed either, because every product with it is a sum over the pieces. An
 * answer takes these steps:
 *
 * <ol>
 *   <li>{@link BasisSearch} finds a basis B_n for each reduced mode, and projects Y onto them as a small tensor S.
 *   <li>{@link RankFit} runs Tucker-ALS on S at the query's ranks.
 *   <li>{@link #finishLead} fits the lead factor to the pieces once more.
 *   <li>{@link CanonicalTucker} orders the components, multiplies by T and fixes the signs.
 * </ol>
 *
 * <p>A node takes the first step, reduces time to its stored rank, and multiplies by T.
 */
public final class Stitch {
    private static final float[] IDENTITY = new float[0];
    /** The number of power steps that find a node's time factor. */
    private static final int NODE_TIME_STEPS = 2;
    /** A rank with fewer spare columns than this counts as near the stored rank. */
    private static final int SPARE_COLUMNS = 3;

    private final List<Piece> pieces;
    private final int[] sizes;
    private final int[] storedRanks;
    private final int lead;
    /** The shape of S, which is m x w_1 x ... x w_L. */
    private final int[] widths;
    /** All pieces are divided by two to this power, so that float squares stay in range. */
    private final int exponent;

    private final double energy;
    private final double scaledEnergy;
    /** The count of numbers in the pieces, which decides whether a GPU is used. */
    private final long size;

    /**
     * Prepares a stitch of pieces that follow each other in time.
     *
     * @param sizes the sizes of the modes in stored order; time's entry is not read
     * @param storedRanks the stored ranks in stored order; if any mode is reduced, the last one must be
     */
    public Stitch(List<Piece> pieces, int[] sizes, int[] storedRanks) {
        this.pieces = pieces;
        this.sizes = sizes;
        this.storedRanks = storedRanks;
        lead = sizes.length - 1;
        int rows = 0;
        double total = 0;
        long numbers = 0;
        for (Piece piece : pieces) {
            rows += piece.shape()[0];
            total += piece.energy();
            numbers += piece.floats();
        }
        size = numbers;
        energy = total;
        exponent = Exponents.forEnergy(total);
        scaledEnergy = Math.scalb(total, -2 * exponent);
        widths = widths(sizes, storedRanks, rows);
    }

    /** The shape of S for pieces whose cores have so many rows together. */
    static int[] widths(int[] sizes, int[] storedRanks, int rows) {
        int[] widths = Shapes.with(storedRanks, 0, rows);
        int[] attainable = Shapes.attainable(widths);
        for (int mode = 1; mode < sizes.length; mode++) {
            widths[mode] = storedRanks[mode] < sizes[mode] ? attainable[mode] : sizes[mode];
        }
        return widths;
    }

    /** The energy of the slices themselves. */
    public double energy() {
        return energy;
    }

    /** The decomposition at the stored ranks. Its components are in no particular order. */
    public Stitched node(Dispatcher backend) {
        Stitched node = backend.run(size, this::solveNode);
        boolean identityTime = node.factors()[0].length == 0;
        if (!identityTime || !pieces.stream().allMatch(piece -> piece.time().isIdentity())) {
            int rank = node.shape()[0];
            float[] rows =
                    identityTime ? Precision.narrow(SmallMatrix.identity(rank).values()) : node.factors()[0];
            node.factors()[0] = backend.onHeap(heap -> TimeRows.expand(heap, pieces, rows, rank));
        }
        return node;
    }

    /** The decomposition at ranks that are at most the stored ones, in order of strength and with fixed signs. */
    public CanonicalTucker answer(Dispatcher backend, int[] asked) {
        int[] capped = asked.clone();
        Arrays.setAll(capped, mode -> Math.min(asked[mode], widths[mode]));
        int[] ranks = Shapes.attainable(capped);
        Stitched raw = backend.run(size, workspace -> solveAnswer(workspace, ranks));
        return backend.onHeap(heap -> CanonicalTucker.of(
                heap, backend.kernels(), raw, time -> TimeRows.expand(heap, pieces, time, ranks[0]), isReduced(lead)));
    }

    /** The decomposition at the stored ranks, as a piece for a further stitch. */
    public Piece piece(Dispatcher backend) {
        Stitched node = node(backend);
        int slices = pieces.stream().mapToInt(piece -> piece.time().count()).sum();
        TimeRows time = new TimeRows(slices, node.factors()[0], 0, null);
        return new Piece(node.shape(), node.core(), node.factors(), node.exponent(), false, time, energy);
    }

    /**
     * Finds a node's core and factors. The time factor is still C_0, which {@link #node} multiplies by T.
     *
     * <pre>{@code
     * U_n = B_n                                              I_n x w_n, for each reduced mode n
     * C_0 ≈ the leading r_0 left singular vectors of S_(0)   m x r_0
     * G   = S ×_0 C_0'                                       r_0 x w_1 x ... x w_L
     * }</pre>
     *
     * <p>C_0 is the identity if m is at most the stored time rank. If no mode is reduced, S is Y itself.
     */
    Stitched solveNode(Workspace workspace) {
        List<UploadedPiece> uploaded = UploadedPiece.upload(workspace, pieces, exponent);
        float[][] factors = identities();
        TensorView core;
        if (isReduced(lead)) {
            ProjectedPieces search = search(workspace, uploaded).run(nodeStoppingRule(), true);
            core = search.stacked();
            for (int mode = 1; mode <= lead; mode++) {
                factors[mode] = isReduced(mode) ? workspace.download(search.basis(mode)) : IDENTITY;
            }
        } else {
            core = new TensorView(uploaded.get(0).fibres(), widths);
        }
        if (widths[0] > storedRanks[0]) {
            MatrixView time = Subspaces.ofColumns(workspace, core.rows(), storedRanks[0], null, NODE_TIME_STEPS)
                    .q(workspace);
            core = core.project(workspace, 0, time);
            factors[0] = workspace.download(time);
        }
        return new Stitched(core.shape(), workspace.download(core.data()), factors, exponent);
    }

    /**
     * Finds an answer's core and factors from the bases C_n that {@link RankFit} fits to S. The time factor is still
     * C_0, which {@link CanonicalTucker} multiplies by T.
     *
     * <pre>{@code
     * U_n = B_n C_n                               I_n x r_n, for n from 1 to L-1
     * H   = S ×_0 C_0' ... ×_(L-1) C_(L-1)'       r_0 x ... x r_(L-1) x w_L
     * }</pre>
     *
     * <p>{@link #finishLead} then turns H into U_L and G. If no mode is reduced, S is Y itself, U_L is C_L, and G is H
     * ×_L C_L'.
     */
    private Stitched solveAnswer(Workspace workspace, int[] ranks) {
        List<UploadedPiece> uploaded = UploadedPiece.upload(workspace, pieces, exponent);
        float[][] factors = identities();
        ProjectedPieces search =
                isReduced(lead) ? search(workspace, uploaded).run(answerStoppingRule(ranks), false) : null;
        TensorView stacked = search == null ? new TensorView(uploaded.get(0).fibres(), widths) : search.stacked();
        RankFit fit = new RankFit(workspace, stacked, ranks);
        TensorView core = fit.run(scaledEnergy, search == null);
        @Nullable MatrixView[] bases = fit.bases();
        for (int mode = 0; mode <= (search == null ? lead : lead - 1); mode++) {
            MatrixView basis = bases[mode];
            if (search != null && isReduced(mode)) {
                basis = basis == null ? search.basis(mode) : workspace.times(search.basis(mode), basis);
            }
            factors[mode] = basis == null ? IDENTITY : workspace.download(basis);
        }
        MatrixView values = search == null ? core.data() : finishLead(workspace, search, core, bases, ranks, factors);
        return new Stitched(ranks, workspace.download(values), factors, exponent);
    }

    /**
     * Takes one power step of the lead mode against the other modes at their final ranks, and keeps the strongest r_L
     * directions. The step reads the pieces, so it can recover some of what B_L missed. It writes the lead factor into
     * {@code factors} and returns the core.
     *
     * <pre>{@code
     * p       = r_0 r_1 ... r_(L-1)
     * Z       = Y ×_0 C_0' ×_1 U_1' ... ×_(L-1) U_(L-1)'   never formed; Z_(L) is I_L x p
     * V       = orth(H_(L)')                               p x w_L, or the identity if p <= w_L
     * Q R     = Z_(L) V                                    Q has I_L rows, and R is square
     * E       = the leading r_L eigenvectors of R R'
     * U_L     = Q E                                        I_L x r_L
     * G_(L)'  = V R' E                                     p x r_L
     * }</pre>
     *
     * <p>In the code, {@code core} is H, {@code right} is V, {@code left} is Q R, and {@code strongest} is E.
     */
    private MatrixView finishLead(
            Workspace workspace,
            ProjectedPieces search,
            TensorView core,
            @Nullable MatrixView[] bases,
            int[] ranks,
            float[][] factors) {
        MatrixView fibres = core.fibres();
        MatrixView right = fibres.rows() <= fibres.columns()
                ? SmallMatrix.identity(workspace, fibres.rows())
                : Qr.orthonormalise(workspace, fibres, Qr.FINE);
        TensorView weights = new TensorView(right, Shapes.with(ranks, lead, right.columns()));
        for (int mode = lead - 1; mode >= 0; mode--) {
            MatrixView basis = bases[mode];
            weights = basis == null ? weights : weights.project(workspace, mode, basis.transpose());
        }
        Qr left = Qr.of(workspace, search.leadTimes(weights.fibres(), false), Qr.FINE);
        MatrixView strongest = left.spectrum(workspace).leading(ranks[lead]).upload(workspace);
        factors[lead] = workspace.download(left.rotated(workspace, strongest));
        return workspace.times(right, workspace.times(left.r().transpose(), strongest));
    }

    private StoppingRule nodeStoppingRule() {
        return pieces.size() == 1
                ? StoppingRule.SLICE
                : pieces.get(0).isDense() ? StoppingRule.BLOCK : StoppingRule.PARENT;
    }

    private StoppingRule answerStoppingRule(int[] ranks) {
        for (int mode = 1; mode <= lead; mode++) {
            if (isReduced(mode) && ranks[mode] + SPARE_COLUMNS > widths[mode]) {
                return StoppingRule.ANSWER_NEAR_STORED_RANKS;
            }
        }
        return StoppingRule.ANSWER;
    }

    private BasisSearch search(Workspace workspace, List<UploadedPiece> uploaded) {
        return new BasisSearch(workspace, uploaded, sizes, widths, middleModes(), scaledEnergy);
    }

    /** The reduced modes between time and the lead mode. */
    private int[] middleModes() {
        return IntStream.range(1, lead).filter(this::isReduced).toArray();
    }

    private boolean isReduced(int mode) {
        return mode > 0 && storedRanks[mode] < sizes[mode];
    }

    private float[][] identities() {
        float[][] factors = new float[sizes.length][];
        Arrays.fill(factors, IDENTITY);
        return factors;
    }
}
