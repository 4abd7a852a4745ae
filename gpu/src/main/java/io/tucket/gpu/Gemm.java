package io.tucket.gpu;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasOperation;

/** Runs row-major products on cuBLAS. That library is column-major, so it is asked for the transpose, C' = B' A'. */
final class Gemm {
    private static final Pointer ONE = scalar(1);
    private static final Pointer ZERO = scalar(0);

    /** A batch of separate products costs two calls, because its addresses have to be copied first. */
    private static final int LEAST_IN_BATCH = 3;

    private final CudaDevice device;
    private final CudaQueue queue;

    private record Ones(int count) {}

    /** The arguments that the products of one batch share. */
    private record Form(int opB, int opA, int m, int n, int k, int ldb, int lda, boolean accumulate) {
        static Form of(Product product) {
            return new Form(
                    op(product.b()),
                    op(product.a()),
                    product.c().columns(),
                    product.c().rows(),
                    product.a().columns(),
                    leading(product.b()),
                    leading(product.a()),
                    product.accumulate());
        }

        private static int op(MatrixView matrix) {
            return matrix.transposed() ? cublasOperation.CUBLAS_OP_T : cublasOperation.CUBLAS_OP_N;
        }

        private static int leading(MatrixView matrix) {
            return Math.max(1, matrix.transposed() ? matrix.rows() : matrix.columns());
        }

        Pointer beta() {
            return accumulate ? ONE : ZERO;
        }
    }

    Gemm(CudaDevice device, CudaQueue queue) {
        this.device = device;
        this.queue = queue;
    }

    private static Pointer scalar(float value) {
        return Pointer.to(ByteBuffer.allocateDirect(Float.BYTES)
                .order(ByteOrder.nativeOrder())
                .putFloat(0, value));
    }

    private void run(Product product) {
        if (product.count() > 1 && product.strideC() == 0) {
            sum(product);
            return;
        }
        Form form = Form.of(product);
        device.transfers.send();
        device.card.blas(
                "cublasSgemmStridedBatched",
                JCublas2.cublasSgemmStridedBatched(
                        device.handle,
                        form.opB(),
                        form.opA(),
                        form.m(),
                        form.n(),
                        form.k(),
                        ONE,
                        Address.of(product.b()).pointer(),
                        form.ldb(),
                        product.strideB(),
                        Address.of(product.a()).pointer(),
                        form.lda(),
                        product.strideA(),
                        form.beta(),
                        Address.of(product.c()).pointer(),
                        form.m(),
                        product.strideC(),
                        product.count()));
    }

    /** A batch may not write one matrix twice. So the terms go side by side, and a row of ones adds them up. */
    private void sum(Product product) {
        MatrixView c = product.c();
        MatrixView terms = queue.allocate(product.count(), c.length());
        run(Product.of(product.a(), product.b(), terms.window(0, c.rows(), c.columns()))
                .repeated(product.count(), product.strideA(), product.strideB(), c.length()));
        float[] ones = new float[product.count()];
        Arrays.fill(ones, 1);
        run(Product.of(queue.constant(new Ones(ones.length), ones, 1, ones.length), terms, c.window(0, 1, c.length()))
                .accumulating(product.accumulate()));
    }

    /** Products that are not repeated and have the same form are sent in one call. */
    void runAll(List<Product> products) {
        products.stream().filter(product -> product.count() != 1).forEach(this::run);
        products.stream()
                .filter(product -> product.count() == 1)
                .collect(Collectors.groupingBy(Form::of, LinkedHashMap::new, Collectors.toList()))
                .forEach(this::batch);
    }

    private void batch(Form form, List<Product> products) {
        if (products.size() < LEAST_IN_BATCH) {
            products.forEach(this::run);
            return;
        }
        long[] all = Stream.<Function<Product, MatrixView>>of(Product::b, Product::a, Product::c)
                .flatMap(operand -> products.stream().map(operand))
                .mapToLong(matrix -> Address.of(matrix).value())
                .toArray();
        long listBytes = (long) products.size() * Long.BYTES;
        Address lists = device.pool.take(3 * listBytes);
        device.transfers.write(all, lists);
        device.transfers.send();
        device.card.blas(
                "cublasSgemmBatched",
                JCublas2.cublasSgemmBatched(
                        device.handle,
                        form.opB(),
                        form.opA(),
                        form.m(),
                        form.n(),
                        form.k(),
                        ONE,
                        lists.pointer(),
                        form.ldb(),
                        lists.plus(listBytes).pointer(),
                        form.lda(),
                        form.beta(),
                        lists.plus(2 * listBytes).pointer(),
                        form.m(),
                        products.size()));
    }
}
