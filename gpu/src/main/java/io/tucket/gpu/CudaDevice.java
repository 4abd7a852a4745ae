package io.tucket.gpu;

import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceException;
import io.tucket.core.internal.backend.DeviceQueue;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasStatus;
import jcuda.runtime.cudaStream_t;
import org.jspecify.annotations.Nullable;

/**
 * One thread's stream, cuBLAS handle and memory. All threads share the card's primary context, which is current only
 * while a queue is open.
 */
final class CudaDevice implements Device {
    private static final long MOST_KEPT_BYTES = 64L << 20;

    /** At most one part in so many of the memory is for kept matrices. */
    private static final int KEPT_SHARE = 8;

    final Card card;
    final cublasHandle handle = new cublasHandle();
    final DevicePool pool;
    final Transfers transfers;
    final KeptMatrices kept;

    private final CUstream stream = new CUstream();
    private final CUcontext context = new CUcontext();
    private String description;

    /** Null unless this device holds the context. */
    private @Nullable CUdevice retained;

    private boolean hasStream;
    private boolean hasHandle;

    private CudaDevice(Card card, long memoryLimit) {
        this.card = card;
        description = "GPU " + card.ordinal();
        long keptBytes = Math.min(MOST_KEPT_BYTES, memoryLimit / KEPT_SHARE);
        pool = new DevicePool(card, memoryLimit - keptBytes);
        transfers = new Transfers(card, stream);
        kept = new KeptMatrices(card, keptBytes, transfers);
    }

    static Device open(Card card, long memoryLimit) {
        CudaDevice device = new CudaDevice(card, memoryLimit);
        try {
            card.requireNotLost();
            device.prepare();
            card.noteOpened();
        } catch (DeviceException e) {
            device.close();
            // A running job must still be able to restart, and to start query threads. Their stitches fall back.
            if (!card.wasLostInUse()) {
                throw e;
            }
            device.description += ", which is lost";
        }
        return device;
    }

    private void prepare() {
        description += " (" + Cards.name(card) + ")";
        CUdevice device = Cards.device(card);
        card.driver("cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(context, device));
        retained = device;
        enter();
        card.driver("cuStreamCreate", JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
        hasStream = true;
        int status = JCublas2.cublasCreate(handle);
        if (status == cublasStatus.CUBLAS_STATUS_NOT_INITIALIZED) {
            throw new DeviceException(
                    "cuBLAS does not start on " + description + " (CUBLAS_STATUS_NOT_INITIALIZED); the"
                            + " card may be full, or the driver too old: cuBLAS 12 needs version 525, and cuBLAS 13 version 580");
        }
        card.blas("cublasCreate", status);
        hasHandle = true;
        card.blas("cublasSetStream", JCublas2.cublasSetStream(handle, new cudaStream_t(stream)));
        int[] version = {0};
        card.blas("cublasGetVersion", JCublas2.cublasGetVersion(handle, version));
        description += " with cuBLAS " + version[0] / 10_000 + "." + version[0] / 100 % 100;
        leave();
    }

    private void enter() {
        card.driver("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(context));
    }

    private static void leave() {
        JCudaDriver.cuCtxSetCurrent(new CUcontext());
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public DeviceQueue open() {
        card.requireNotLost();
        if (retained == null) {
            throw new DeviceException("the device is closed");
        }
        enter();
        kept.clearIfFull();
        return new CudaQueue(this);
    }

    /** A stitch that went well ended with a wait. Any other may have left work in the stream, and matrices half kept. */
    void endStitch() {
        try {
            if (transfers.isBusy()) {
                kept.clear();
                drain();
            }
        } finally {
            transfers.reset();
            pool.reset();
            leave();
        }
    }

    /** This also finds a sticky error behind a failure of cuBLAS, whose own status does not tell. */
    private void drain() {
        int status = JCudaDriver.cuStreamSynchronize(stream);
        // A stream that cannot be waited for may still use its buffers, whatever the error is called.
        if (status != CUresult.CUDA_SUCCESS && JCudaDriver.cuStreamSynchronize(stream) != CUresult.CUDA_SUCCESS) {
            throw card.lose("cuStreamSynchronize", status);
        }
        card.driver("cuStreamSynchronize", status);
    }

    /** Errors are ignored, so that one does not keep the rest from being freed. Other threads go on using the context. */
    @Override
    public void close() {
        CUdevice device = retained;
        retained = null;
        if (device == null) {
            return;
        }
        JCudaDriver.cuCtxSetCurrent(context);
        pool.free();
        kept.free();
        transfers.free();
        if (hasHandle) {
            JCublas2.cublasDestroy(handle);
        }
        if (hasStream) {
            JCudaDriver.cuStreamDestroy(stream);
        }
        leave();
        JCudaDriver.cuDevicePrimaryCtxRelease(device);
    }
}
