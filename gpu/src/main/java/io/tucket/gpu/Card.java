package io.tucket.gpu;

import io.tucket.core.internal.backend.DeviceException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jcuda.driver.CUresult;
import jcuda.jcublas.cublasStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns a card's status codes into exceptions, and remembers for all threads whether the card is lost. JCuda's own switch
 * for exceptions is not used, because it affects the whole JVM.
 *
 * @param ordinal CUDA's number for the card
 */
record Card(int ordinal) {
    private static final Logger LOG = LoggerFactory.getLogger(Card.class);

    /**
     * These sticky errors spoil a context for good. They are numbers from NVIDIA's cuda.h, because JCuda has no names for
     * the newest.
     */
    private static final Set<Integer> STICKY =
            Set.of(214, 226, 700, 702, 710, 714, 715, 716, 717, 718, 719, 721, 810, 911);

    private static final Map<Card, String> LOST = new ConcurrentHashMap<>();
    private static final Set<Card> OPENED = ConcurrentHashMap.newKeySet();

    void driver(String call, int status) {
        if (STICKY.contains(status)) {
            throw lose(call, status);
        }
        if (status != CUresult.CUDA_SUCCESS) {
            throw new DeviceException(failure(call, status));
        }
    }

    void blas(String call, int status) {
        if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
            throw new DeviceException(call + " failed with " + cublasStatus.stringFor(status));
        }
    }

    DeviceException lose(String call, int status) {
        String message = "GPU " + ordinal + " is lost to this process, because " + failure(call, status)
                + ". Restart the TaskManager, or the tucket command, to use it again";
        if (LOST.putIfAbsent(this, message) == null) {
            LOG.error("{}. Until then, stitches run on the CPU.", message);
        }
        return new DeviceException(message);
    }

    void noteOpened() {
        OPENED.add(this);
    }

    boolean wasLostInUse() {
        return OPENED.contains(this) && LOST.containsKey(this);
    }

    void requireNotLost() {
        String message = LOST.get(this);
        if (message != null) {
            throw new DeviceException(message);
        }
    }

    private static String failure(String call, int status) {
        return call + " failed with " + CUresult.stringFor(status);
    }
}
